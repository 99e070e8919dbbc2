//! The number and point types that are accepted.

use geo_types::{Coord, CoordNum, Point};

/// A coordinate type: `f64`, `f32`, or an integer of up to 64 bits.
///
/// A 64-bit integer that `f64` cannot hold exactly is refused, never rounded.
pub trait Scalar: CoordNum + Send + Sync + sealed::Scalar {}

/// A point type: `Coord<T>`, `Point<T>`, `[T; 2]` or `(T, T)`, for a [`Scalar`] `T`.
pub trait Vertex: Copy + sealed::Vertex {}

pub(crate) mod sealed {
    pub trait Scalar: Copy {
        #[doc(hidden)]
        fn widen(self) -> f64;
        #[doc(hidden)]
        fn widens_exactly(self) -> bool;
        /// Undoes `widen`.
        #[doc(hidden)]
        fn narrow(value: f64) -> Self;
        /// The nearest value that the type has, with halves going up for integers. It keeps order.
        #[doc(hidden)]
        fn nearest(value: f64) -> f64;
    }

    pub trait Vertex {
        #[doc(hidden)]
        type Number: super::Scalar;
        #[doc(hidden)]
        fn given(self) -> geo_types::Coord<Self::Number>;
        #[doc(hidden)]
        fn coord(self) -> geo_types::Coord;
        #[doc(hidden)]
        fn is_exact(&self) -> bool;
    }
}

/// A point whose coordinates `T` holds exactly.
pub(crate) fn narrow<T: Scalar>(Coord { x, y }: Coord) -> Coord<T> {
    Coord { x: T::narrow(x), y: T::narrow(y) }
}

macro_rules! scalars {
    ($($type:ty),* => |$value:pat_param| $is_exact:expr) => {$(
        impl Scalar for $type {}

        impl sealed::Scalar for $type {
            fn widen(self) -> f64 {
                self as f64
            }

            fn widens_exactly(self) -> bool {
                let $value = self;
                $is_exact
            }

            fn narrow(value: f64) -> Self {
                value as Self
            }

            fn nearest(value: f64) -> f64 {
                let is_integer = Self::narrow(0.5).widen() == 0.0;
                let whole = || value.floor() + f64::from(u8::from(value - value.floor() >= 0.5));
                Self::narrow(if is_integer { whole() } else { value }).widen()
            }
        }
    )*};
}

scalars!(f64, f32, i8, i16, i32, u8, u16, u32 => |_| true);
scalars!(i64, u64, isize, usize => |value| value as f64 as i128 == value as i128);

macro_rules! vertices {
    ($($type:ty => $pattern:pat => ($x:ident, $y:ident)),*) => {$(
        impl<T: Scalar> Vertex for $type {}

        impl<T: Scalar> sealed::Vertex for $type {
            type Number = T;

            fn given(self) -> Coord<T> {
                self.into()
            }

            fn coord(self) -> Coord {
                let $pattern = self;
                Coord { x: $x.widen(), y: $y.widen() }
            }

            fn is_exact(&self) -> bool {
                let $pattern = *self;
                $x.widens_exactly() && $y.widens_exactly()
            }
        }
    )*};
}

vertices!(
    Coord<T> => Coord { x, y } => (x, y),
    Point<T> => Point(Coord { x, y }) => (x, y),
    [T; 2] => [x, y] => (x, y),
    (T, T) => (x, y) => (x, y)
);
