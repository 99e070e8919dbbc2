//! What a binary format provides in order to be written back. Its [`Patcher`] copies the input again, all but the
//! geometries that have changed.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::frame::Address;
use super::notes::Notes;
use crate::Geometry;
use crate::model::error::Result;
use crate::model::extent::Extent;
use crate::model::parsed::Parsed;
use crate::shared::output::Output;

/// The input, as far as writing it back needs it.
pub(crate) trait Original: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Says that the file will be written back, before its first feature is read.
    fn reserve(&self) -> Result<()> {
        Ok(())
    }

    /// `output` is seekable.
    fn patcher(&self, output: &mut Output) -> io::Result<Box<dyn Patcher>>;
}

pub(crate) trait Patcher: Send {
    /// Every feature comes, in order.
    fn edit(&mut self, edit: Edit) -> io::Result<()>;

    fn finish(self: Box<Self>, output: &mut Output, notes: &mut Notes) -> io::Result<()>;
}

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub address: Address,
    pub old_length: usize,
    /// `None` to keep the old bytes.
    pub new: Option<Vec<u8>>,
    pub summary: Summary,
    /// Whether its layer is to be declared as the type that all its shapes have, if there is one.
    pub declares_type: bool,
}

/// What a file says of its geometries as a whole is made from these.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Summary {
    Null,
    Unreadable,
    /// With the code of its type in ISO WKB.
    Shape(Extent, u32),
}

impl Summary {
    /// Of the geometry that is written for the feature `parsed`.
    pub fn of(geometry: Option<&Geometry>, parsed: &Parsed) -> Self {
        geometry.map_or(Self::Null, |shape| {
            let (has_z, has_m) = parsed.z_and_m_of(shape);
            let code = shape.type_code() + 1000 * u32::from(has_z) + 2000 * u32::from(has_m);
            Self::Shape(Extent::of(shape), code)
        })
    }
}

/// The summaries of many features.
pub(crate) struct Census {
    extent: Extent,
    pub codes: BTreeSet<u32>,
    /// Whether every geometry could be read.
    pub is_whole: bool,
    pub is_changed: bool,
    declares_type: bool,
}

impl Default for Census {
    fn default() -> Self {
        Self {
            extent: Extent::EMPTY,
            codes: BTreeSet::new(),
            is_whole: true,
            is_changed: false,
            declares_type: false,
        }
    }
}

impl Census {
    pub fn add(&mut self, edit: &Edit) {
        self.is_changed |= edit.new.is_some();
        self.declares_type |= edit.declares_type;
        match edit.summary {
            Summary::Null => {}
            Summary::Unreadable => self.is_whole = false,
            Summary::Shape(extent, code) => {
                self.extent = self.extent.union(extent);
                self.codes.insert(code);
            }
        }
    }

    /// The code, without Z and M, of the type that the layer is to be declared as.
    pub fn type_to_declare(&self) -> Option<u32> {
        let mut types = self.codes.iter().map(|code| code % 1000);
        let first = types.next()?;
        (self.declares_type && self.is_whole && types.all(|other| other == first)).then_some(first)
    }

    /// What the box `old` becomes. It stays on an axis that has no values, and it can only grow if some are unknown.
    pub fn bounds(&self, old: Extent) -> Extent {
        let mut new = if self.is_whole { self.extent } else { self.extent.union(old) };
        for axis in 0..3 {
            if new.0[0][axis] > new.0[1][axis] {
                [0, 1].into_iter().for_each(|corner| new.0[corner][axis] = old.0[corner][axis]);
            }
        }
        new
    }
}
