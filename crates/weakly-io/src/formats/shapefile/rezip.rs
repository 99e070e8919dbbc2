//! Writes a zip archive back. Only the `.shp` and `.shx` of a changed layer are new; other members are copied still
//! compressed.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use zip::ZipWriter;
use zip::read::ZipFile;
use zip::write::FullFileOptions;

use super::rewrite::Rewrite;
use super::zipped::{Archive, Zip};
use super::{INDEXES, stale_index};
use crate::driver::{Edit, Notes, Original, Patcher};
use crate::model::error::quoted;
use crate::shared::cleanup::uninterrupted;
use crate::shared::output::Output;

// The ids of a member's extra fields.
const ZIP64_SIZES: u16 = 0x0001;
const TIMES: u16 = 0x5455;
const UNICODE_NAME: u16 = 0x7075;

impl Original for Arc<Archive> {
    fn patcher(&self, _: &mut Output) -> io::Result<Box<dyn Patcher>> {
        Ok(Box::new(NewArchive { old: self.clone(), current: None, changed: HashMap::new() }))
    }
}

struct NewArchive {
    old: Arc<Archive>,
    current: Option<(usize, Rewrite)>,
    /// By stem, the layers that have new shapes.
    changed: HashMap<String, usize>,
}

impl NewArchive {
    fn new_member(&self, layer: usize, extension: &str) -> PathBuf {
        self.old.folder.path().join(format!("new-{layer}.{extension}"))
    }

    fn end_layer(&mut self) -> io::Result<()> {
        if let Some((layer, rewrite)) = self.current.take()
            && rewrite.finish()?
        {
            self.changed.insert(self.old.members[self.old.layers[layer].0].0.clone(), layer);
        }
        Ok(())
    }
}

impl Patcher for NewArchive {
    fn edit(&mut self, edit: Edit) -> io::Result<()> {
        let layer = edit.address.part;
        if let Some((_, rewrite)) = self.current.as_mut().filter(|(current, _)| *current == layer) {
            return rewrite.edit(&edit);
        }
        self.end_layer()?;
        let [shapes, index] = ["shp", "shx"]
            .map(|extension| uninterrupted(|| File::create(self.new_member(layer, extension))));
        let rewrite = Rewrite::new(&self.old.shapes_of(layer), [shapes?, index?])?;
        self.current.insert((layer, rewrite)).1.edit(&edit)
    }

    fn finish(mut self: Box<Self>, output: &mut Output, _: &mut Notes) -> io::Result<()> {
        self.end_layer()?;
        if self.changed.is_empty() {
            io::copy(&mut self.old.file.open()?, output)?;
            return self.old.file.ensure_unchanged();
        }
        let mut old = Zip::new(BufReader::new(self.old.file.open()?))?;
        let mut new = ZipWriter::new(BufWriter::new(output.file()?));
        new.set_raw_comment(old.comment().into())?;
        for (index, (stem, extension)) in self.old.members.iter().enumerate() {
            let member = old.by_index_raw(index)?;
            // A new member's name gets the zip format's UTF-8 flag. The layer's copied members get it too, or readers
            // would decode their names differently and not find them together.
            let name = unicode_name(&member);
            match (self.changed.get(stem), extension.as_str()) {
                (Some(&layer), "shp" | "shx") => {
                    let mut content = File::open(self.new_member(layer, extension))?;
                    let is_large = content.metadata()?.len() > u64::from(u32::MAX / 2);
                    let mut options = options_of(&member)?.large_file(is_large);
                    // That flag covers the name and the comment together.
                    if name.is_some() || member.comment().is_ascii() {
                        options = options.with_file_comment(member.comment());
                    } else {
                        let name = quoted(&*member.name()?);
                        output.notices.push(format!("the comment on {name} is left out, as the archive does not state its encoding"));
                    }
                    let name = name.as_ref().map_or(member.name_raw(), String::as_bytes);
                    new.start_file_with_options(options.name(name))?;
                    io::copy(&mut content, &mut new)?;
                }
                (Some(_), _) if INDEXES.contains(&extension.as_str()) => {
                    output.notices.push(stale_index(quoted(&*member.name()?)));
                }
                (Some(_), _) if let Some(name) = name => new.raw_copy_file_rename(member, name)?,
                _ => new.raw_copy_file(member)?,
            }
        }
        new.finish()?.flush()?;
        self.old.file.ensure_unchanged()
    }
}

/// A member's compression, time, permissions and extra fields, for new content.
fn options_of(
    member: &ZipFile<'_, BufReader<File>>,
) -> io::Result<FullFileOptions<'static, 'static>> {
    let mut options = member.options().into_full_options();
    let extra = member.extra_data().unwrap_or_default();
    for (id, data) in extra_fields(&extra) {
        match (id, data) {
            // The crate writes the new sizes and the name itself.
            (ZIP64_SIZES | UNICODE_NAME, _) => {}
            // The directory's copy of this field holds only the first time, that of the last change.
            (TIMES, [flags, times @ ..]) => {
                let changed = times.first_chunk().filter(|_| flags & 1 == 1);
                if let Some(&changed) = changed {
                    options = options.with_extended_timestamp(
                        Some(u32::from_le_bytes(changed)),
                        None,
                        None,
                    )?;
                }
            }
            _ => options.add_extra_field(id, data, false)?,
        }
    }
    Ok(options)
}

/// Each field's id and data.
fn extra_fields(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (&[a, b, c, d], after) = rest.split_first_chunk()?;
        let data;
        (data, rest) = after.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        Some((u16::from_le_bytes([a, b]), data))
    })
}

/// A member's name, or `None` if it is in a legacy code page, which an archive does not state.
fn unicode_name(member: &ZipFile<'_, BufReader<File>>) -> Option<String> {
    let extra = member.extra_data().unwrap_or_default();
    let has_unicode_field = extra_fields(&extra).any(|(id, _)| id == UNICODE_NAME);
    match has_unicode_field {
        true => member.name().ok().map(String::from),
        false => str::from_utf8(member.name_raw()).ok().map(String::from),
    }
}
