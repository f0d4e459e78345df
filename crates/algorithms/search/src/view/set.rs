//! Sets of vertices, as rules see them.

use std::ops::{BitAnd, BitOr, Sub};

use super::View;
use crate::Vertex;

/// A set in one representation. Iterating takes the lowest vertex out.
pub trait Members: Copy + Iterator<Item = Vertex> {
    fn size(self) -> usize;
    fn has(self, v: Vertex) -> bool;
    fn with_vertex(self, v: Vertex) -> Self;
    #[inline(always)]
    fn without_vertex(self, v: Vertex) -> Self {
        self.minus(self.single(v))
    }
    fn emptied(self) -> Self;
    /// The set of `v` alone. `self` only says in which graph's memory to make it.
    #[inline(always)]
    fn single(self, v: Vertex) -> Self {
        self.emptied().with_vertex(v)
    }
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn is_none(self) -> bool;
}

/// A set of vertices, with `&`, `|` and `-`. It iterates from the lowest and never allocates.
#[derive(Clone, Copy)]
pub struct Set<G: View>(pub(crate) G::Members);

/// Makes a set for a view that another crate implements. It is a function and not a method, so that `bdvd` can
/// leave it out of its API.
#[inline(always)]
pub fn set_of<G: View>(members: G::Members) -> Set<G> {
    Set(members)
}

impl<G: View> Set<G> {
    /// The number of vertices.
    #[inline]
    pub fn len(self) -> usize {
        self.0.size()
    }

    /// Whether there is no vertex.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// Whether `v` is a member.
    #[inline]
    pub fn contains(self, v: Vertex) -> bool {
        self.0.has(v)
    }

    /// This set and the given vertices.
    #[inline]
    #[must_use]
    pub fn with(self, others: impl IntoSet<G>) -> Self {
        self | others.into_set(self)
    }

    /// This set, less the given vertices.
    #[inline(always)]
    #[must_use]
    pub fn without(self, others: impl IntoSet<G>) -> Self {
        others.taken_from(self)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $inner:ident) => {
        impl<G: View> $name for Set<G> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$inner(other.0))
            }
        }
    };
}
operator!(BitAnd, bitand, and);
operator!(BitOr, bitor, or);
operator!(Sub, sub, minus);

impl<G: View> PartialEq for Set<G> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (*self - *other).is_empty() && (*other - *self).is_empty()
    }
}

impl<G: View> IntoIterator for Set<G> {
    type Item = Vertex;
    type IntoIter = G::Members;

    #[inline]
    fn into_iter(self) -> G::Members {
        self.0
    }
}

/// A [`Set`], or an array of vertices that stands for one.
pub trait IntoSet<G: View>: Sealed {
    /// `sibling` is any set of the same graph. It says where the members are stored.
    #[doc(hidden)]
    fn into_set(self, sibling: Set<G>) -> Set<G>;

    #[doc(hidden)]
    fn taken_from(self, set: Set<G>) -> Set<G>;
}

pub trait Sealed {}
impl<G: View> Sealed for Set<G> {}
impl<const N: usize> Sealed for [Vertex; N] {}

impl<G: View> IntoSet<G> for Set<G> {
    #[inline]
    fn into_set(self, _: Self) -> Self {
        self
    }

    #[inline]
    fn taken_from(self, set: Self) -> Self {
        set - self
    }
}

impl<G: View, const N: usize> IntoSet<G> for [Vertex; N] {
    #[inline(always)]
    fn into_set(self, sibling: Set<G>) -> Set<G> {
        let Some((&first, rest)) = self.split_first() else { return Set(sibling.0.emptied()) };
        let mut members = sibling.0.single(first);
        for &v in rest {
            members = members.with_vertex(v);
        }
        Set(members)
    }

    #[inline(always)]
    fn taken_from(self, mut set: Set<G>) -> Set<G> {
        for &v in &self {
            set.0 = set.0.without_vertex(v);
        }
        set
    }
}
