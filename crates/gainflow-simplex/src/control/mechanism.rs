//! Counting how often a solve uses each of its mechanisms, so that tests can see them at work.

macro_rules! mechanisms {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Mechanism {
            $($variant,)*
        }

        const NAMES: [&str; [$($name,)*].len()] = [$($name,)*];
    };
}

mechanisms! {
    RepairInPlace "repair in place",
    StartFromBasis "start from a basis",
    ColdStart "cold start",
    Presolve "presolve",
    Component "component",
    TreeStart "tree start",
    Region "region",
    SiftingRound "sifting round",
    DualStart "dual start",
    ShortestPathStart "shortest-path start",
    DrainedNode "drained node",
    GradualPenalty "gradual penalty",
    OtherThread "work on another thread",
    DualPivot "dual pivot",
    PerturbedCost "perturbed cost",
    ConfirmedPivot "confirmed pivot",
    BlandPivot "Bland pivot",
    RejectedArc "rejected arc",
    OverloadedNode "overloaded node",
    BlockedRow "blocked row",
    PhaseOne "phase 1",
    Refinement "iterative refinement",
    WithoutHugeNumbers "solve without huge numbers",
}

/// The count of each mechanism.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Uses([u64; NAMES.len()]);

impl Uses {
    #[inline]
    pub fn note(&mut self, mechanism: Mechanism) {
        self.0[mechanism as usize] += 1;
    }

    pub fn add(&mut self, other: &Uses) {
        for (count, more) in self.0.iter_mut().zip(other.0) {
            *count += more;
        }
    }

    pub fn named(self) -> impl Iterator<Item = (&'static str, u64)> {
        NAMES.into_iter().zip(self.0)
    }
}
