//! Supply curves: how much a subtree sends to its parent at each price.

use super::marks::{Mark, Marks};
use super::pieces::{Conversion, EMPTY, Piece, Pieces, Sequence};
use crate::tolerances::is_moderate_gain;

/// Any amount at one price. Its mark is that of its finite end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub price: f64,
    pub mark: Mark,
}

/// From low prices to high: perhaps a ray from −∞, pieces, and perhaps a ray to +∞.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    pub floor: Option<Ray>,
    /// The amount at which the pieces begin.
    pub least: f64,
    pieces: Sequence,
    /// From the prices and widths as stored to the true ones.
    conversion: Conversion,
    pub ceiling: Option<Ray>,
    /// How many pieces have gone into it, by which the smaller of two curves is told.
    size: u32,
}

/// The store of all curves' pieces, and the fate of those that have left them.
pub(super) struct Curves {
    pieces: Pieces,
    pub marks: Marks,
    /// For the pieces on their way from one curve to another.
    buffer: Vec<Piece>,
    /// Whether a ray has been left unused because the cost would have no bound.
    pub seems_unbounded: bool,
}

impl Curve {
    /// This amount at every price.
    pub fn fixed(least: f64) -> Curve {
        Curve {
            floor: None,
            least,
            pieces: EMPTY,
            conversion: Conversion::NONE,
            ceiling: None,
            size: 0,
        }
    }

    pub fn is_fixed(&self) -> bool {
        self.pieces == EMPTY && self.floor.is_none() && self.ceiling.is_none()
    }

    #[inline]
    fn stored_price(&self, price: f64) -> f64 {
        (price - self.conversion.shift) / self.conversion.factor
    }

    #[inline]
    fn stored(&self, piece: Piece) -> Piece {
        Piece {
            price: self.stored_price(piece.price),
            width: piece.width * self.conversion.factor,
            ..piece
        }
    }
}

impl Curves {
    pub fn new(marks: Marks) -> Curves {
        Curves {
            pieces: Pieces::new(),
            marks,
            buffer: Vec::new(),
            seems_unbounded: false,
        }
    }

    /// The amount at which the pieces end.
    #[inline]
    pub fn most(&self, curve: &Curve) -> f64 {
        curve.least + self.pieces.width(curve.pieces) / curve.conversion.factor
    }

    /// The price at about this amount; 0 if the curve has none.
    pub fn price_at(&mut self, curve: &Curve, amount: f64) -> f64 {
        let ray = match amount < curve.least {
            true => curve.floor,
            false => curve.ceiling.filter(|_| amount > self.most(curve)),
        };
        if ray.is_none() && curve.pieces != EMPTY {
            let stored = (amount - curve.least) * curve.conversion.factor;
            return curve
                .conversion
                .price(self.pieces.price_at(curve.pieces, stored));
        }
        ray.or(curve.floor)
            .or(curve.ceiling)
            .map_or(0.0, |ray| ray.price)
    }

    #[inline]
    pub fn add_piece(&mut self, curve: &mut Curve, piece: Piece) {
        if curve.floor.is_some_and(|floor| piece.price < floor.price) {
            self.marks.take(piece.ends);
            curve.least += piece.width;
        } else if curve
            .ceiling
            .is_some_and(|ceiling| piece.price > ceiling.price)
        {
            self.marks.drop(piece.starts);
        } else {
            curve.pieces = self.pieces.insert(curve.pieces, curve.stored(piece));
            curve.size += 1;
        }
    }

    /// Lets the curve take in any amount at a price. Where another ray offers any amount for less, the
    /// cost has no bound; then this one stays unused, for the primal simplex to find.
    #[inline]
    pub fn add_floor(&mut self, curve: &mut Curve, ray: Ray) {
        let is_useless = curve.floor.is_some_and(|floor| ray.price <= floor.price);
        let is_unbounded = curve
            .ceiling
            .is_some_and(|ceiling| ray.price > ceiling.price);
        self.seems_unbounded |= is_unbounded;
        if is_useless || is_unbounded {
            return self.marks.take(ray.mark);
        }
        let bar = curve.stored_price(ray.price);
        let [cheaper, pieces] = self
            .pieces
            .split_by_price(curve.pieces, |price| price < bar);
        let below = Curve {
            pieces: cheaper,
            ceiling: None,
            ..*curve
        };
        *curve = Curve {
            floor: Some(ray),
            least: self.most(&below),
            pieces,
            ..*curve
        };
        self.take(below);
    }

    /// As [`Curves::add_floor`], for any amount that is offered at a price.
    #[inline]
    pub fn add_ceiling(&mut self, curve: &mut Curve, ray: Ray) {
        let is_useless = curve
            .ceiling
            .is_some_and(|ceiling| ray.price >= ceiling.price);
        let is_unbounded = curve.floor.is_some_and(|floor| ray.price < floor.price);
        self.seems_unbounded |= is_unbounded;
        if is_useless || is_unbounded {
            return self.marks.drop(ray.mark);
        }
        let bar = curve.stored_price(ray.price);
        let [pieces, dearer] = self
            .pieces
            .split_by_price(curve.pieces, |price| price <= bar);
        self.drop(Curve {
            floor: None,
            pieces: dearer,
            ..*curve
        });
        *curve = Curve {
            pieces,
            ceiling: Some(ray),
            ..*curve
        };
    }

    /// The sum of two curves, at the cost of moving the smaller one's pieces.
    pub fn merge(&mut self, one: Curve, other: Curve) -> Curve {
        let (mut sum, small) = if one.size >= other.size {
            (one, other)
        } else {
            (other, one)
        };
        sum.least += small.least;
        small
            .floor
            .into_iter()
            .for_each(|ray| self.add_floor(&mut sum, ray));
        small
            .ceiling
            .into_iter()
            .for_each(|ray| self.add_ceiling(&mut sum, ray));
        let mut buffer = std::mem::take(&mut self.buffer);
        self.list(&small, &mut buffer);
        buffer
            .drain(..)
            .for_each(|piece| self.add_piece(&mut sum, piece));
        self.buffer = buffer;
        sum
    }

    /// Appends the curve's pieces to `into`, and frees them. Rounding cannot put their prices out of order.
    pub fn list(&mut self, curve: &Curve, into: &mut Vec<Piece>) {
        let mut lowest = curve.floor.map_or(f64::NEG_INFINITY, |floor| floor.price);
        let highest = curve.ceiling.map_or(f64::INFINITY, |ceiling| ceiling.price);
        self.pieces.drain(curve.pieces, &mut |piece| {
            lowest = curve.conversion.price(piece.price).max(lowest).min(highest);
            into.push(Piece {
                price: lowest,
                width: piece.width / curve.conversion.factor,
                ..piece
            });
        });
    }

    /// Takes all of a curve that has no ceiling.
    #[inline]
    pub fn take(&mut self, curve: Curve) {
        curve
            .floor
            .into_iter()
            .for_each(|ray| self.marks.take(ray.mark));
        self.pieces
            .drain(curve.pieces, &mut |piece| self.marks.take(piece.ends));
    }

    /// Drops all of a curve that has no floor.
    #[inline]
    pub fn drop(&mut self, curve: Curve) {
        curve
            .ceiling
            .into_iter()
            .for_each(|ray| self.marks.drop(ray.mark));
        self.pieces
            .drain(curve.pieces, &mut |piece| self.marks.drop(piece.starts));
    }

    /// The parts before and after an amount, with the marks `ends` and `starts` on the two sides of the
    /// cut. A curve that does not reach the amount is cut at its nearer end.
    #[inline]
    pub fn cut(&mut self, curve: Curve, amount: f64, ends: Mark, starts: Mark) -> [Curve; 2] {
        let (mut low, mut high) = (
            Curve {
                ceiling: None,
                ..curve
            },
            Curve {
                floor: None,
                least: amount,
                ..curve
            },
        );
        let (most, has_pieces) = (self.most(&curve), curve.pieces != EMPTY);
        let is_below = amount <= curve.least || !(has_pieces || curve.ceiling.is_some());
        if let Some(floor) = curve.floor.filter(|_| is_below) {
            let width = (curve.least - amount).max(0.0);
            let piece = Piece {
                price: floor.price,
                width,
                starts,
                ends: floor.mark,
            };
            let first = self.pieces.single(curve.stored(piece));
            (low.floor, low.least, low.pieces) = (
                Some(Ray {
                    mark: ends,
                    ..floor
                }),
                amount,
                EMPTY,
            );
            high.pieces = self.pieces.join(first, curve.pieces);
        } else if let Some(ceiling) = curve.ceiling.filter(|_| amount >= most || !has_pieces) {
            let piece = Piece {
                price: ceiling.price,
                width: (amount - most).max(0.0),
                starts: ceiling.mark,
                ends,
            };
            let last = self.pieces.single(curve.stored(piece));
            (high.ceiling, high.pieces) = (
                Some(Ray {
                    mark: starts,
                    ..ceiling
                }),
                EMPTY,
            );
            low.pieces = self.pieces.join(curve.pieces, last);
        } else if has_pieces {
            let stored = (amount - curve.least) * curve.conversion.factor;
            [low.pieces, high.pieces] = self.pieces.cut(curve.pieces, stored, ends, starts);
        }
        if curve.floor.is_none() {
            low.least = low.least.min(amount);
        }
        [low, high]
    }

    /// Converts the prices and widths. The caller sets the least amount.
    #[inline]
    pub fn convert(&mut self, curve: &mut Curve, conversion: Conversion) {
        for ray in curve.floor.iter_mut().chain(&mut curve.ceiling) {
            ray.price = conversion.price(ray.price);
        }
        curve.conversion = curve.conversion.then(conversion);
        // Until the pieces are converted, a new one's price loses as many digits as the factor has.
        if curve.pieces == EMPTY || !is_moderate_gain(curve.conversion.factor.powi(2)) {
            self.pieces.convert(curve.pieces, curve.conversion);
            curve.conversion = Conversion::NONE;
        }
    }

    /// One part of a curve followed by the next.
    pub fn join(&mut self, first: Curve, second: Curve) -> Curve {
        self.pieces.convert(
            second.pieces,
            second.conversion.then(first.conversion.inverse()),
        );
        let pieces = self.pieces.join(first.pieces, second.pieces);
        Curve {
            pieces,
            ceiling: second.ceiling,
            size: first.size + 1,
            ..first
        }
    }
}
