//! [`Relation`]: the relational encoding of the objects at one path (section 2.2).

use std::cell::OnceCell;

use jsonloom_json::{Kind, Node};

use super::types::{MAX_DEPTH, TypeColumn};
use crate::values::{Table, members};

/// A row for each object and a column for each key.
pub(super) struct Relation<'a> {
    pub(super) rows: usize,
    /// In order of key.
    pub(super) columns: Vec<Column<'a>>,
}

/// The attributes of one key: its `value`, and its `type` at each depth.
#[derive(Default)]
pub(super) struct Column<'a> {
    pub(super) key: &'a str,
    /// The rows that have the key, ascending.
    pub(super) rows: Vec<usize>,
    /// The value in each of those rows.
    pub(super) cells: Vec<Node<'a>>,
    types: [OnceCell<TypeColumn>; MAX_DEPTH],
}

impl<'a> Relation<'a> {
    pub(super) fn encode(objects: &[Node<'a>]) -> Self {
        let mut columns = Table::default();
        for (row, &object) in objects.iter().enumerate() {
            for (key, value) in members(object) {
                let column =
                    columns.entry(key).or_insert_with(|| Column { key, ..Column::default() });
                column.rows.push(row);
                column.cells.push(value);
            }
        }
        columns.sort_unstable_keys();
        Self { rows: objects.len(), columns: columns.into_values().collect() }
    }
}

impl<'a> Column<'a> {
    /// The position list index of the `value` attribute: the rows of each basic value.
    pub(super) fn position_lists(&self) -> Table<Node<'a>, Vec<usize>> {
        let mut lists = Table::<_, Vec<_>>::default();
        for (&row, &value) in self.rows.iter().zip(&self.cells) {
            if !matches!(value.kind(), Kind::Object | Kind::Array) {
                lists.entry(value).or_default().push(row);
            }
        }
        lists
    }

    /// The `type` attribute at a depth from 1 to [`MAX_DEPTH`].
    pub(super) fn types(&self, depth: usize) -> &TypeColumn {
        self.types[depth - 1].get_or_init(|| TypeColumn::of(&self.cells, depth))
    }

    /// The index of the cell in `row`, if that has the key.
    pub(super) fn cell(&self, row: usize) -> Option<usize> {
        if self.rows.get(row) == Some(&row) {
            Some(row)
        } else {
            self.rows.binary_search(&row).ok()
        }
    }
}

#[cfg(test)]
mod tests {
    use jsonloom_json::Document;

    use super::*;

    #[test]
    fn table_1() {
        let objects = [
            r#"{"type": "Point", "coordinates": [30, 10]}"#,
            r#"{"type": "Point", "coordinates": [40, 15]}"#,
            r#"{"type": "LineString", "coordinates": [[55, 5], [10, 30], [10, 10]]}"#,
            r#"{"type": "LineString", "coordinates": [[30, 10], [10, 30], [40, 40]]}"#,
        ]
        .map(|text| Document::parse(text).unwrap());
        let relation = Relation::encode(&objects.each_ref().map(Document::root));
        let [coordinates, tag] = &relation.columns[..] else { panic!("two keys") };

        let lists = tag.position_lists();
        let lists: Vec<_> = lists.iter().map(|(value, rows)| (value.as_str(), &rows[..])).collect();
        assert_eq!(lists, [(Some("Point"), &[0, 1][..]), (Some("LineString"), &[2, 3])]);
        assert_eq!(tag.types(MAX_DEPTH).others(Kind::String as u64), 0);
        assert!(coordinates.position_lists().is_empty());
        assert_eq!(coordinates.types(1).others(Kind::Array as u64), 0);
        let types = &coordinates.types(MAX_DEPTH).ids;
        assert!(types[0] == types[1] && types[1] != types[2] && types[2] == types[3]);
    }
}
