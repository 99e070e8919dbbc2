//! Graph documents: names in, indices out.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::model::error::{Error, Result, quoted};
use crate::model::parsed::Parsed;
use crate::shared::cursor::Cursor;
use crate::{Content, GraphDocument, Value, Walk};

/// Judges by the keys up to any syntax error, so that the error is reported as a graph document's.
pub(super) fn is_document(text: &[u8]) -> bool {
    let (mut has_graph, mut has_walks, mut has_type) = (false, false, false);
    let _ = Cursor::new(text).object(|cursor, key| {
        has_graph |= matches!(key, "rotation" | "neighbors" | "neighbours");
        has_walks |= key == "walks";
        has_type |= key == "type";
        cursor.skip_value(1).map(drop)
    });
    has_graph && has_walks || (has_graph || has_walks) && !has_type
}

pub(super) fn parse(text: &[u8]) -> Result<Parsed> {
    let (mut cursor, mut parsed) = (Cursor::new(text), Parsed::default());
    // Members come in any order, and names must be read before their uses.
    let [mut rotation, mut neighbors, mut twisted, mut walks] = [const { None }; 4];
    cursor.object(|cursor, key| {
        let start = match key {
            "rotation" => &mut rotation,
            "neighbors" | "neighbours" => &mut neighbors,
            "twisted" => &mut twisted,
            "walks" => &mut walks,
            "id" => return cursor.value(1).map(|id| parsed.id = Some(id).filter(Value::is_label)),
            "name" => {
                return cursor
                    .value(1)
                    .map(|name| parsed.name = name.is_label().then(|| name.to_string()));
            }
            _ => return cursor.skip_value(1).map(drop),
        };
        if start.replace(cursor.clone()).is_some() {
            return Err(cursor.repeated_key(key));
        }
        cursor.skip_value(1).map(drop)
    })?;
    cursor.expect_end()?;

    let mut builder = Builder::default();
    match (rotation, neighbors) {
        (Some(cursor), None) => builder.rotation(cursor)?,
        (None, Some(cursor)) => builder.neighbors(cursor)?,
        _ => {
            return Err(Error::malformed(
                "a graph document needs either `rotation` or `neighbors`",
            ));
        }
    }
    if let Some(cursor) = twisted.filter(|cursor: &Cursor<'_>| !cursor.rest().starts_with(b"null"))
    {
        builder.twisted(cursor)?;
    }
    let mut walks = walks.ok_or_else(|| Error::malformed("a graph document needs `walks`"))?;
    let mut numbers = 0..;
    builder.graph.walks = walks.list(|cursor| builder.walk(cursor, numbers.next().unwrap_or(0)))?;
    Ok(Parsed { content: Content::Graph(Box::new(builder.graph)), ..parsed })
}

#[derive(Default)]
struct Builder {
    graph: GraphDocument,
    nodes: HashMap<String, usize>,
    edges: HashMap<String, usize>,
    junctions: HashMap<String, usize>,
}

/// A name is a string, or a number as it is spelled.
fn name<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>> {
    match cursor.peek() {
        Some(b'"') => cursor.string(),
        Some(b'-' | b'0'..=b'9') => cursor.skip_value(0).map(String::from_utf8_lossy),
        _ => Err(cursor.expected("a name")),
    }
}

fn edge_and_end(dart: &str) -> (&str, usize) {
    dart.strip_prefix('-').map_or((dart, 0), |edge| (edge, 1))
}

fn fault<T>(offset: usize, message: String) -> Result<T> {
    Err(Error::malformed(message).at_offset(offset))
}

impl Builder {
    fn add_node(&mut self, cursor: &Cursor<'_>, node: &str) -> Result<()> {
        self.graph.node_names.push(node.to_owned());
        self.nodes
            .insert(node.to_owned(), self.nodes.len())
            .map_or(Ok(()), |_| Err(cursor.repeated_key(node)))
    }

    fn rotation(&mut self, mut cursor: Cursor<'_>) -> Result<()> {
        self.graph.lists_hold_darts = true;
        let mut listed_at: Vec<Option<usize>> = Vec::new();
        cursor.object(|cursor, node| {
            self.add_node(cursor, node)?;
            let darts = cursor.list(|cursor| {
                let (offset, text) = (cursor.position, name(cursor)?);
                let (edge, end) = edge_and_end(&text);
                if !self.edges.contains_key(edge) {
                    self.edges.insert(edge.to_owned(), self.edges.len());
                    self.graph.edge_names.push(edge.to_owned());
                    listed_at.extend([None; 2]);
                }
                let dart = 2 * self.edges[edge] + end;
                match listed_at[dart].replace(offset) {
                    None => Ok(dart),
                    Some(_) => fault(offset, format!("`rotation` lists {} twice", quoted(&*text))),
                }
            })?;
            self.graph.lists.push(darts);
            Ok(())
        })?;
        let Some(missing) = listed_at.iter().position(Option::is_none) else { return Ok(()) };
        let spelled = |dart: usize| {
            quoted(format!("{}{}", ["", "-"][dart % 2], self.graph.edge_names[dart / 2]))
        };
        let message =
            format!("`rotation` lists {} but not {}", spelled(missing ^ 1), spelled(missing));
        fault(listed_at[missing ^ 1].unwrap_or(0), message)
    }

    fn neighbors(&mut self, mut cursor: Cursor<'_>) -> Result<()> {
        cursor.clone().object(|cursor, node| {
            self.add_node(cursor, node).and_then(|()| cursor.skip_value(0).map(drop))
        })?;
        let (mut lists, mut listed_at) = (Vec::new(), HashMap::new());
        let spelled = |node: usize| quoted(&self.graph.node_names[node]);
        cursor.object(|cursor, _| {
            let node = lists.len();
            lists.push(cursor.list(|cursor| {
                let (offset, other) = (cursor.position, self.node(cursor)?);
                if other == node || listed_at.insert((node, other), offset).is_some() {
                    let (node, other) = (spelled(node), spelled(other));
                    return fault(
                        offset,
                        format!(
                            "{node} lists {other} again; loops and parallel edges need `rotation`"
                        ),
                    );
                }
                Ok(other)
            })?);
            Ok(())
        })?;
        let one_way =
            listed_at.iter().filter(|&(&(node, other), _)| !listed_at.contains_key(&(other, node)));
        if let Some((&(node, other), &offset)) = one_way.min_by_key(|&(_, &offset)| offset) {
            let (node, other) = (spelled(node), spelled(other));
            return fault(
                offset,
                format!("{node} lists {other} as a neighbor, but {other} does not list {node}"),
            );
        }
        self.graph.lists = lists;
        Ok(())
    }

    fn node(&self, cursor: &mut Cursor<'_>) -> Result<usize> {
        let (offset, text) = (cursor.position, name(cursor)?);
        self.nodes.get(&*text).map_or_else(
            || fault(offset, format!("unknown node {}", quoted(&*text))),
            |&node| Ok(node),
        )
    }

    fn dart(&self, cursor: &mut Cursor<'_>) -> Result<usize> {
        let (offset, text) = (cursor.position, name(cursor)?);
        let (edge, end) = edge_and_end(&text);
        self.edges.get(edge).map_or_else(
            || fault(offset, format!("unknown edge {}", quoted(edge))),
            |&edge| Ok(2 * edge + end),
        )
    }

    fn twisted(&mut self, mut cursor: Cursor<'_>) -> Result<()> {
        let mut edges = cursor.list(|cursor| {
            if !self.graph.lists_hold_darts {
                return fault(
                    cursor.position,
                    "`twisted` needs `rotation`, which names the edges".to_owned(),
                );
            }
            self.dart(cursor).map(|dart| dart / 2)
        })?;
        edges.sort_unstable();
        edges.dedup();
        self.graph.twisted = edges;
        Ok(())
    }

    fn junction(&mut self, cursor: &mut Cursor<'_>) -> Result<Option<usize>> {
        if cursor.literal("null") {
            return Ok(None);
        }
        let names = &mut self.graph.junction_names;
        Ok(Some(*self.junctions.entry(name(cursor)?.into_owned()).or_insert_with_key(|name| {
            names.push(name.clone());
            names.len() - 1
        })))
    }

    fn joins(&mut self, cursor: &mut Cursor<'_>, walk: usize) -> Result<[Option<usize>; 2]> {
        if cursor.literal("null") {
            return Ok([None; 2]);
        }
        let (offset, is_list) = (cursor.position, cursor.peek() == Some(b'['));
        let names = if is_list { cursor.list(|cursor| self.junction(cursor))? } else { Vec::new() };
        names.try_into().or_else(|_| {
            fault(offset, format!("walk {walk}: `joins` must be [START, END], each a name or null"))
        })
    }

    fn walk(&mut self, cursor: &mut Cursor<'_>, number: usize) -> Result<Walk> {
        let by_darts = self.graph.lists_hold_darts;
        let (form, steps_key) =
            if by_darts { ("rotation", "edges") } else { ("neighbors", "nodes") };
        let (start, mut steps, mut closed, mut joins) = (cursor.position, None, true, None);
        cursor.object(|cursor, key| {
            if key == steps_key {
                let list = cursor
                    .list(|cursor| if by_darts { self.dart(cursor) } else { self.node(cursor) })?;
                return steps.replace(list).map_or(Ok(()), |_| Err(cursor.repeated_key(key)));
            }
            if key == "joins" {
                let names = self.joins(cursor, number)?;
                return joins.replace(names).map_or(Ok(()), |_| Err(cursor.repeated_key(key)));
            }
            if key != "closed" {
                return cursor.skip_value(0).map(drop);
            }
            closed = cursor.literal("true") || cursor.literal("null");
            if closed || cursor.literal("false") {
                Ok(())
            } else {
                Err(cursor.expected("true or false"))
            }
        })?;
        let joins = joins.unwrap_or_default();
        if closed && joins != [None; 2] {
            let advice = "an open walk needs `\"closed\": false`";
            return fault(
                start,
                format!("walk {number} is closed, so it has no ends to join; {advice}"),
            );
        }
        steps.map_or_else(
            || fault(start, format!("with `{form}`, a walk needs `{steps_key}`")),
            |steps| Ok(Walk { steps, closed, joins }),
        )
    }
}
