//! Sequences of pieces in order of price, as treaps that can be split by price or by amount, and
//! converted whole in constant time.

use super::marks::Mark;

/// A sequence: the index of its root in [`Pieces`].
pub(super) type Sequence = u32;

pub(super) const EMPTY: Sequence = 0;

/// Beyond every price and factor that matters, and yet its square is within the range of `f64`.
pub(super) const NEAR_INFINITY: f64 = 1e100;

/// An amount that is to be had at one price.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    pub price: f64,
    pub width: f64,
    pub starts: Mark,
    pub ends: Mark,
}

/// A change of units: a price `p` becomes `factor·p + shift`, and an amount is divided by `factor`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conversion {
    pub factor: f64,
    pub shift: f64,
}

impl Conversion {
    pub const NONE: Conversion = Conversion {
        factor: 1.0,
        shift: 0.0,
    };

    #[inline]
    pub fn price(self, price: f64) -> f64 {
        self.factor * price + self.shift
    }

    /// This conversion followed by `next`. A product of gains beyond the range of `f64` is cut short,
    /// which changes only pieces too cheap or too thin to tell apart.
    #[inline]
    pub fn then(self, next: Conversion) -> Conversion {
        Conversion {
            factor: (self.factor * next.factor).clamp(1.0 / NEAR_INFINITY, NEAR_INFINITY),
            shift: next.price(self.shift).clamp(-NEAR_INFINITY, NEAR_INFINITY),
        }
    }

    #[inline]
    pub fn inverse(self) -> Conversion {
        Conversion {
            factor: 1.0 / self.factor,
            shift: -self.shift / self.factor,
        }
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Node {
    piece: Piece,
    /// The width of the subtree.
    total: f64,
    /// What the children have yet to undergo.
    pending: Conversion,
    children: [Sequence; 2],
    priority: u32,
    is_pending: bool,
}

/// The nodes of all sequences.
pub(super) struct Pieces {
    nodes: Vec<Node>,
    free: Vec<Sequence>,
    random: fastrand::Rng,
}

impl Pieces {
    pub fn new() -> Pieces {
        let mut pieces = Pieces {
            nodes: Vec::new(),
            free: Vec::new(),
            random: fastrand::Rng::with_seed(0),
        };
        pieces.single(Piece::default());
        pieces
    }

    #[inline]
    pub fn width(&self, sequence: Sequence) -> f64 {
        self.nodes[sequence as usize].total
    }

    #[inline]
    pub fn single(&mut self, piece: Piece) -> Sequence {
        let node = Node {
            piece,
            total: piece.width,
            pending: Conversion::NONE,
            children: [EMPTY; 2],
            priority: self.random.u32(..),
            is_pending: false,
        };
        match self.free.pop() {
            Some(index) => {
                self.nodes[index as usize] = node;
                index
            }
            None => {
                self.nodes.push(node);
                self.nodes.len() as Sequence - 1
            }
        }
    }

    #[inline]
    pub fn convert(&mut self, sequence: Sequence, conversion: Conversion) {
        if sequence != EMPTY {
            let (node, scale) = (&mut self.nodes[sequence as usize], 1.0 / conversion.factor);
            node.piece.price = conversion.price(node.piece.price);
            (node.piece.width, node.total) = (node.piece.width * scale, node.total * scale);
            (node.pending, node.is_pending) = (node.pending.then(conversion), true);
        }
    }

    /// The node, with nothing pending for its children.
    #[inline(always)]
    fn open(&mut self, sequence: Sequence) -> &mut Node {
        if self.nodes[sequence as usize].is_pending {
            self.pass_down(sequence);
        }
        &mut self.nodes[sequence as usize]
    }

    fn pass_down(&mut self, sequence: Sequence) {
        let node = &mut self.nodes[sequence as usize];
        let (pending, children) = (
            std::mem::replace(&mut node.pending, Conversion::NONE),
            node.children,
        );
        node.is_pending = false;
        children
            .into_iter()
            .for_each(|child| self.convert(child, pending));
    }

    /// Gives an open node these children, and returns it.
    #[inline(always)]
    fn link(&mut self, sequence: Sequence, children: [Sequence; 2]) -> Sequence {
        let below = self.width(children[0]) + self.width(children[1]);
        let node = &mut self.nodes[sequence as usize];
        (node.children, node.total) = (children, below + node.piece.width);
        sequence
    }

    /// Puts a piece behind all that cost no more.
    #[inline]
    pub fn insert(&mut self, root: Sequence, piece: Piece) -> Sequence {
        let new = self.single(piece);
        let (priority, mut above, mut at) = (self.nodes[new as usize].priority, None, root);
        while at != EMPTY && self.nodes[at as usize].priority >= priority {
            let node = self.open(at);
            let side = usize::from(node.piece.price <= piece.price);
            node.total += piece.width;
            (above, at) = (Some((at, side)), node.children[side]);
        }
        let children = self.split_by_price(at, |price| price <= piece.price);
        self.link(new, children);
        above.map_or(new, |(parent, side)| {
            self.nodes[parent as usize].children[side] = new;
            root
        })
    }

    /// The pieces whose prices are `low`, which come first, and the others.
    pub fn split_by_price(
        &mut self,
        root: Sequence,
        is_low: impl Fn(f64) -> bool + Copy,
    ) -> [Sequence; 2] {
        if root == EMPTY {
            return [EMPTY; 2];
        }
        let Node {
            piece,
            children: [left, right],
            ..
        } = *self.open(root);
        if is_low(piece.price) {
            let [low, high] = self.split_by_price(right, is_low);
            [self.link(root, [left, low]), high]
        } else {
            let [low, high] = self.split_by_price(left, is_low);
            [low, self.link(root, [high, right])]
        }
    }

    /// Cuts a sequence that is not empty after this amount, or at its nearer end. The piece there becomes
    /// two, of which one may have no width; the first gets the mark `ends`, and the second `starts`.
    pub fn cut(&mut self, root: Sequence, amount: f64, ends: Mark, starts: Mark) -> [Sequence; 2] {
        let ([low, high], second) = self.cut_off(root, amount, ends);
        // With a priority of its own the second half keeps the treap balanced, however often it is cut.
        let second = self.single(Piece { starts, ..second });
        [low, self.join(second, high)]
    }

    /// As [`Pieces::cut`], but the second half of the piece is returned by itself.
    fn cut_off(&mut self, root: Sequence, amount: f64, ends: Mark) -> ([Sequence; 2], Piece) {
        let Node {
            piece,
            children: [left, right],
            ..
        } = *self.open(root);
        let within = amount - self.width(left);
        if within < 0.0 && left != EMPTY {
            let ([low, high], second) = self.cut_off(left, amount, ends);
            ([low, self.link(root, [high, right])], second)
        } else if within > piece.width && right != EMPTY {
            let ([low, high], second) = self.cut_off(right, within - piece.width, ends);
            ([self.link(root, [left, low]), high], second)
        } else {
            let width = within.max(0.0).min(piece.width);
            self.nodes[root as usize].piece = Piece {
                width,
                ends,
                ..piece
            };
            (
                [self.link(root, [left, EMPTY]), right],
                Piece {
                    width: piece.width - width,
                    ..piece
                },
            )
        }
    }

    /// One sequence followed by another.
    pub fn join(&mut self, first: Sequence, second: Sequence) -> Sequence {
        if first == EMPTY || second == EMPTY {
            return first | second;
        }
        if self.nodes[first as usize].priority > self.nodes[second as usize].priority {
            let [left, right] = self.open(first).children;
            let right = self.join(right, second);
            self.link(first, [left, right])
        } else {
            let [left, right] = self.open(second).children;
            let left = self.join(first, left);
            self.link(second, [left, right])
        }
    }

    /// The price at about this amount from the start of a sequence that is not empty.
    pub fn price_at(&mut self, mut at: Sequence, mut amount: f64) -> f64 {
        loop {
            let Node {
                piece,
                children: [left, right],
                ..
            } = *self.open(at);
            let within = amount - self.width(left);
            (at, amount) = match within {
                ..0.0 if left != EMPTY => (left, amount),
                _ if within > piece.width && right != EMPTY => (right, within - piece.width),
                _ => return piece.price,
            };
        }
    }

    /// Shows each piece to `visit`, in order, and frees the sequence.
    pub fn drain(&mut self, mut root: Sequence, visit: &mut impl FnMut(Piece)) {
        while root != EMPTY {
            let Node {
                piece,
                children: [left, right],
                ..
            } = *self.open(root);
            if left != EMPTY {
                self.drain(left, visit);
            }
            visit(piece);
            self.free.push(root);
            root = right;
        }
    }
}
