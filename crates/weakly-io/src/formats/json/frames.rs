//! Framing JSON: a feature is a value at the top level, or an element of an array of features.

use std::sync::Arc;

use super::scan::{
    End, RECORD_SEPARATOR, Scope, holds_objects_with_geometry, scan, skip_blank, string_end,
    unexpected,
};
use super::{Values, coco, geojson, graph};
use crate::Format;
use crate::driver::Probe;
use crate::driver::{
    Bounds, Dataset, Ending, Frame, Framer, LOST_MEMBERS, Layout, Margin, Opened, Parse, Source,
};
use crate::formats::foreign;
use crate::formats::pasted::Lists;
use crate::model::crs::Crs;
use crate::model::error::{Error, Result, quoted};
use crate::shared::cursor::{Cursor, lines};
use crate::shared::input::Input;
use crate::shared::literal::{Translated, is_literal};

/// Reads as far as the first feature, which tells the JSON formats apart.
pub(super) fn open(
    Source { input, format: suggested, options, warnings, .. }: Source<'_>,
) -> Result<Opened> {
    let probe = Probe { head: input.head()?, suggested: None, options };
    let is_literal = suggested != Format::JsonPoints && is_literal(probe.text());
    if is_literal {
        input.filter(|text| Translated::new(text, options.max_feature_bytes));
    }
    let head = input.head()?;
    let separated = head.first() == Some(&RECORD_SEPARATOR);
    let mut frames = Frames {
        parser: Arc::new(Values {
            lists: Lists::new(options),
            field: options.geometry_column.clone(),
        }),
        is_literal,
        wrappers: 0,
        has_annotations: false,
        container: None,
        needs_comma: false,
        one_a_line: has_one_a_line(head),
        containers: 0,
        members: Members::default(),
        values: 0,
        first: None,
    };
    let mut first = frames.next(input, warnings).transpose();
    let text = first.iter().flatten().next().map_or(&[][..], |frame| frame.piece.bytes());
    let is_geojson_key =
        |key: &str| ["type", "geometry"].iter().any(|it| key.eq_ignore_ascii_case(it));
    let is_nested =
        frames.containers == 0 && !Cursor::new(text).members().any(|it| is_geojson_key(&it.key));
    let format = match &first {
        Some(Err(error)) if frames.containers == 0 => return Err(error.clone()),
        None if frames.containers == 0 && suggested == Format::GeoJson => {
            return Err(Error::malformed("the file is empty"));
        }
        _ if graph::is_document(&text[..text.len().min(1 << 20)]) => Format::Graph,
        _ if frames.has_annotations
            || frames.container != Some(Container::Collection) && coco::is_annotation(text) =>
        {
            Format::Coco
        }
        _ if frames.containers > 0 => Format::GeoJson,
        _ if text.starts_with(b"[") => Format::JsonPoints,
        _ if separated
            || suggested == Format::GeoJsonSeq
            || skip_blank(input).is_ok_and(|next| next.is_some()) =>
        {
            Format::GeoJsonSeq
        }
        None => suggested,
        _ => Format::GeoJson,
    };
    let (separator, closing) = match frames.container {
        Some(Container::Collection) => (",\n", "\n]}\n"),
        Some(Container::Array) => (",\n", "\n]\n"),
        None => (if separated { "\n\x1e" } else { "\n" }, "\n"),
    };
    let text = first
        .iter_mut()
        .flatten()
        .next()
        .map_or_else(|| input.take_gap(), |frame| frame.piece.take_gap());
    let opening = Margin { text, bounds: frames.members.bounds.take() };
    let closing = if first.is_some() {
        closing.to_owned() + &"}".repeat(frames.wrappers)
    } else {
        String::new()
    };
    let is_cut = frames.containers == 0 && input.window().trim_ascii_start().starts_with(b",");
    let is_wrapped = is_nested || is_cut || frames.wrappers > 0;
    let dataset = Dataset { crs: frames.members.crs.take(), is_wrapped, ..Dataset::new(format) };
    frames.first = first;
    Ok((Box::new(frames), dataset.with_layout(Layout { opening, separator, closing })))
}

/// Whether one of the first two lines is a whole object, and not part of a larger one.
fn has_one_a_line(head: &[u8]) -> bool {
    let is_whole = |line: &[u8]| {
        let mut cursor = Cursor::new(line);
        line.starts_with(b"{")
            && cursor.skip_value(0).is_ok()
            && matches!(cursor.rest().trim_ascii(), b"" | b",")
    };
    let mut lines = lines(head).map(|(_, line)| line).filter(|line| !line.is_empty());
    let [first, second, third] = [(); 3].map(|()| lines.next().unwrap_or_default());
    is_whole(first) || is_whole(second) && (third.is_empty() || third.starts_with(b"{"))
}

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Collection,
    Array,
}

/// What the first collection's own members say.
#[derive(Default)]
struct Members {
    crs: Option<Crs>,
    /// Within the gap that holds it.
    bounds: Option<Bounds>,
    has_others: bool,
}

struct Frames {
    parser: Arc<dyn Parse>,
    is_literal: bool,
    has_annotations: bool,
    /// How many objects wrap the current collection.
    wrappers: usize,
    container: Option<Container>,
    /// Whether a feature came last. Outside a container the comma is optional.
    needs_comma: bool,
    /// An object at the start of a line begins a new feature, so a broken line spoils only itself.
    one_a_line: bool,
    containers: usize,
    members: Members,
    /// How many top-level values have begun.
    values: usize,
    first: Option<Result<Frame>>,
}

impl Framer for Frames {
    fn next(&mut self, input: &mut Input, warnings: &mut Vec<String>) -> Result<Option<Frame>> {
        if let Some(first) = self.first.take() {
            return first.map(Some);
        }
        loop {
            let frame = match (self.container, skip_blank(input)?) {
                (None, None) => {
                    self.finish(warnings);
                    return Ok(None);
                }
                // Features that were cut from a list still have their commas.
                (None, Some(b',')) if std::mem::take(&mut self.needs_comma) => {
                    input.skip(1);
                    None
                }
                (None, Some(byte)) => self.top_level(input, byte, warnings)?,
                (Some(_), None) => return Err(input.truncated("the array of features")),
                (Some(container), Some(b']')) => {
                    self.close(input, container, warnings).map(|()| None)?
                }
                (Some(_), Some(b',')) if self.needs_comma => {
                    input.skip(1);
                    self.needs_comma = false;
                    None
                }
                (Some(_), Some(_)) if self.needs_comma => {
                    return Err(unexpected(input, "`,` or `]`"));
                }
                (Some(_), Some(byte)) => Some(self.element(input, byte)?),
            };
            if frame.is_some() {
                return Ok(frame);
            }
        }
    }

    fn ending(&mut self) -> Ending {
        let Members { crs, bounds, has_others } = std::mem::take(&mut self.members);
        let margin = Margin { text: Vec::new(), bounds: bounds.filter(|_| self.values == 1) };
        let lost_in_conversion = Vec::from_iter(has_others.then_some(LOST_MEMBERS));
        let lost_in_rewriting = Vec::from_iter(
            self.is_literal.then_some("the notation of Python or JavaScript, or its comments"),
        );
        Ending { margin, crs, lost_in_conversion, lost_in_rewriting, ..Ending::default() }
    }
}

impl Frames {
    fn top_level(
        &mut self,
        input: &mut Input,
        byte: u8,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Frame>> {
        self.values += 1;
        self.needs_comma = byte == b'{';
        let end = match byte {
            b'[' if holds_objects_with_geometry(input)? => {
                input.skip(1);
                self.enter(Container::Array);
                return Ok(None);
            }
            b'{' | b'[' => scan(input, byte, 0, Scope::TopLevel { one_a_line: self.one_a_line })?,
            _ if self.one_a_line => End::Whole(input.line_end(0)?.unwrap_or(1)),
            _ => return Err(unexpected(input, "a JSON object or array")),
        };
        match end {
            End::Wrapped { start, depth } => {
                refuse_other_geometry(input, start)?;
                input.skip(start);
                (self.wrappers, self.values, self.members.has_others) =
                    (self.wrappers + depth, self.values - 1, true);
                Ok(None)
            }
            End::Features(length) | End::Annotations(length) => {
                self.has_annotations |= matches!(end, End::Annotations(_));
                self.read_members(input, length, true, warnings)?;
                self.enter(Container::Collection);
                Ok(None)
            }
            End::Whole(length) | End::Unclosed(length) => {
                let length = input.window()[..length].trim_ascii_end().len();
                let frame = Frame::take(input, length, self.parser.clone())?;
                self.one_a_line |= memchr::memchr2(b'\n', b'\r', frame.piece.bytes()).is_none();
                Ok(Some(frame))
            }
        }
    }

    fn finish(&mut self, warnings: &mut Vec<String>) {
        if self.containers > 0 && self.values > 1 {
            warnings.push("several collections were read as one; the later ones' own members, such as `crs`, are ignored".into());
        }
    }

    fn enter(&mut self, container: Container) {
        (self.container, self.needs_comma) = (Some(container), false);
        self.containers += 1;
    }

    fn element(&mut self, input: &mut Input, byte: u8) -> Result<Frame> {
        self.needs_comma = true;
        let end = match byte {
            b'{' | b'[' => scan(input, byte, 0, Scope::Inner)?,
            b'"' => End::Whole(string_end(input, 0)?),
            b',' => return Err(unexpected(input, "a feature")),
            _ => input
                .find(0, |bytes| memchr::memchr2(b',', b']', bytes))?
                .map_or(End::Unclosed(0), End::Whole),
        };
        let End::Whole(length) = end else {
            return Err(input.truncated(&format!("the feature that starts at {}", input.place())));
        };
        let parser = if byte == b'{' {
            self.parser.clone()
        } else {
            Arc::new(unexpected(input, "a feature"))
        };
        Frame::take(input, length, parser)
    }

    fn close(
        &mut self,
        input: &mut Input,
        container: Container,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        input.skip(1);
        self.container = None;
        if container == Container::Collection {
            let End::Whole(length) = scan(input, b'{', 1, Scope::Inner)? else {
                return Err(input.truncated("the feature collection"));
            };
            self.read_members(input, length, false, warnings)?;
        }
        match std::mem::take(&mut self.wrappers) {
            0 => Ok(()),
            depth => skip_wrappers(input, depth),
        }
    }

    /// Reads and skips a collection's members before its features, or those after them.
    fn read_members(
        &mut self,
        input: &mut Input,
        length: usize,
        is_head: bool,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        input.check_size(length)?;
        input.is_legacy_text(length);
        let text = [&input.window()[..length], if is_head { b"]}" } else { b"" }].concat();
        let array = if self.has_annotations { "annotations" } else { "features" };
        let members = if self.values == 1 { &mut self.members } else { &mut Members::default() };
        let read = |cursor: &mut Cursor<'_>, key: &str| {
            // The head's array is emptied; any other would be features that go unread.
            if key.eq_ignore_ascii_case(array) {
                return if cursor.literal("[]") { Ok(()) } else { Err(cursor.repeated_key(key)) };
            }
            let (start, value) = (input.gap_length() + cursor.position, cursor.skip_value(0)?);
            match key {
                "geometryType" if value.starts_with(br#""esri"#) => {
                    return Err(foreign::ESRI_JSON.refusal());
                }
                "crs" => members.crs = geojson::crs_of(value),
                "bbox" => {
                    members.bounds =
                        Some(Bounds { span: start..start + value.len(), widen: geojson::widen });
                }
                _ if !key.eq_ignore_ascii_case("type") || self.has_annotations => {
                    members.has_others = true;
                }
                _ if value.eq_ignore_ascii_case(br#""FeatureCollection""#)
                    || !warnings.is_empty() => {}
                _ => warnings.push(format!(
                    "an object of type {} was read as a FeatureCollection",
                    quoted(value)
                )),
            }
            Ok(())
        };
        let mut cursor = Cursor::new(&text);
        let outcome = if is_head { cursor.object(read) } else { cursor.rest_of_object(read) };
        outcome.map_err(|error| error.locate(input.place(), &text))?;
        input.skip(length);
        Ok(())
    }
}

/// Skips the rest of the objects round a collection, which must hold no other geometry.
fn skip_wrappers(input: &mut Input, depth: usize) -> Result<()> {
    let End::Whole(length) = scan(input, b'{', depth, Scope::Inner)? else {
        return Err(input.truncated("the object round the feature collection"));
    };
    refuse_other_geometry(input, length)?;
    input.skip(length);
    Ok(())
}

fn refuse_other_geometry(input: &mut Input, length: usize) -> Result<()> {
    input.is_legacy_text(length);
    let Some(offset) = memchr::memmem::find(&input.window()[..length], br#""coordinates""#) else {
        return Ok(());
    };
    let message =
        "there is geometry both in a feature collection and beside it; pick one out, as jq does";
    Err(Error::ambiguous(message).at(input.place().after(&input.window()[..offset])))
}
