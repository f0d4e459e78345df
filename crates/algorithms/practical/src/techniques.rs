//! The list of techniques. Each has one file, one switch and one counter of the same name.

use std::fmt;

use anyhow::{Result, bail, ensure};
use bdvd_guards::spelling;

macro_rules! techniques {
    ($($variant:ident $name:literal $(#[$counts:meta])*)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Technique { $($(#[$counts])* $variant,)* }

        impl Technique {
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, $name)),*];
        }
    };
}

techniques! {
    Marks "marks" /// Counts vertices that a branch marked as kept.
    Forced "forced" /// Counts vertices that had to go.
    LowDegree "low-degree" /// Counts vertices that it kept.
    Domination "domination" /// Counts vertices that it deleted or kept.
    Components "components" /// Counts components solved apart.
    Treewidth "treewidth" /// Counts components solved by dynamic programming.
    Dolls "dolls" /// Counts components solved by Russian doll search.
    Packing "packing" /// Counts nodes pruned.
    Relaxation "relaxation" /// Counts nodes pruned and vertices fixed.
    Cuts "cuts" /// Counts inequalities added.
    LocalSearch "local-search" /// Counts improved solutions.
    Dual "dual" /// Counts raised bounds.
    Kernel "kernel" /// Counts vertices that it deleted.
    Bitsets "bitsets" /// Counts neighbourhoods that it searched for a plex.
    Partition "partition" /// Counts open vertices that it ruled out.
    Pairs "pairs" /// Counts pairs that it ruled out.
    Folding "folding" /// Counts vertices of degree 1 or 2 that it settled.
    Unconfined "unconfined" /// Counts vertices that it deleted.
    Twins "twins" /// Counts pairs that it took out.
    Funnels "funnels" /// Counts pairs that it took out.
    Desks "desks" /// Counts cycles that it took out.
    Cliques "cliques" /// Counts vertices that it absorbed.
    Cores "cores" /// Counts cores.
    Walk "walk" /// Counts components that it solved.
}

/// The techniques that are on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Techniques(u32);

impl Techniques {
    pub const ALL: Self = Self((1 << Technique::ALL.len()) - 1);

    pub const fn only(technique: Technique) -> Self {
        Self(1 << technique as u32)
    }

    pub fn has(self, technique: Technique) -> bool {
        self.0 & Self::only(technique).0 != 0
    }

    /// Those of them that can write their steps into a proof.
    pub fn certifiable(self) -> Result<Self> {
        use Technique::*;
        // Without marks the branches overlap. Swapping two vertices in a solution of one branch could
        // then give a solution of another, which the proof has already ruled out.
        ensure!(
            self.has(Marks),
            "a certificate needs the technique marks, which keeps branches apart"
        );
        let able =
            [Marks, Forced, LowDegree, Domination, Components, Relaxation, Cuts, LocalSearch];
        Ok(Self(able.into_iter().map(|technique| self.0 & Self::only(technique).0).sum()))
    }

    /// Reads switches such as `no-cuts:no-dolls` or `only-marks:only-packing`.
    pub fn parse(switches: &str) -> Result<Self> {
        let (mut only, mut off) = (0, 0);
        for switch in switches.split([':', ',']).map(spelling::plain) {
            let (set, name) = match switch.split_once('-') {
                Some(("no", name)) => (&mut off, name),
                Some(("only", name)) => (&mut only, name),
                _ => bail!("expected a switch such as no-cuts or only-marks, found {switch:?}"),
            };
            let names = Technique::ALL.iter().map(|(_, name)| *name);
            *set |= 1 << spelling::position("technique", name, names)?;
        }
        Ok(Self(if only == 0 { Self::ALL.0 } else { only } & !off))
    }
}

/// The switches in one fixed spelling, so that equal settings get equal run ids.
impl fmt::Display for Techniques {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lists_those_on = (1..=3).contains(&self.0.count_ones());
        let mut listed =
            Technique::ALL.iter().filter(|(technique, _)| self.has(*technique) == lists_those_on);
        listed.try_for_each(|(_, name)| {
            write!(f, ":{}-{name}", if lists_those_on { "only" } else { "no" })
        })
    }
}
