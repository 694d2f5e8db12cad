//! Tables of arcs and nodes, and cost matrices, as delimited text or sheets.

use std::io::{Read, Write};
use std::rc::Rc;

use gainflow_model::ArcId;

use super::{Options, calvin};
use crate::Problem;
use crate::error::{Result, quoted, refuse};
use crate::export::{arcs_with_supplies, require_fit_for_table};
use crate::file::{name_of, open};
use crate::tabular::{
    Block, Body, Choices, FileTable, Findings, HeaderKind, LooseCell, LooseCells, Origin, Part,
    Subject, find_blocks, read_model,
};
use crate::text::{CsvWriter, DELIMITERS, Grid, Layout, Lines, Worksheet};

/// The tables of one model may come from any readers.
pub(crate) type Input<'a> = Lines<Box<dyn Read + 'a>>;

/// So many rows show what separates the cells.
const FIRST_ROWS: usize = 120;

/// The tables that the files hold, and their other cells.
struct Contents<'a, 'b> {
    options: &'b Options,
    parts: Vec<Part<FileTable<Box<dyn Read + 'a>>>>,
    loose: Vec<LooseCells>,
    findings: &'b mut Findings,
}

/// Reads the tables of `lines`, whose file is `name`, and of the further files in `options`.
pub(crate) fn read(lines: Input<'_>, name: &str, options: &Options) -> Result<Problem> {
    Findings::gather(|findings| {
        let mut contents = Contents {
            options,
            parts: Vec::new(),
            loose: Vec::new(),
            findings,
        };
        let mut sheets = contents.add_file(lines, name, Subject::Arcs)?;
        let further = [
            (&options.arc_tables, Subject::Arcs),
            (&options.node_tables, Subject::Nodes),
        ];
        for (paths, subject) in further {
            for path in paths {
                let add = |lines| contents.add_file(lines, &name_of(path), subject);
                let added = open(path).and_then(|file| options.open(file)).and_then(add);
                sheets.extend(added.map_err(|error| error.in_file(name_of(path)))?);
            }
        }
        options.check_sheets(&sheets)?;
        let Contents {
            mut parts, loose, ..
        } = contents;
        label(&mut parts);
        read_model(parts, loose, &options.choices, findings)
    })
}

/// What separates the cells of a text: that which shows an arc table's header, or else the one
/// that gives a table the most columns.
pub(super) fn first_table(head: &str, choices: &Choices) -> Option<(Grid, Block)> {
    let rank = |block: &Block| {
        let is_empty = block.kind != HeaderKind::Ends && !block.has_numbers;
        (
            is_empty,
            block.kind as u8,
            std::cmp::Reverse(block.headings.len()),
        )
    };
    let first = |delimiter| {
        let (grid, _) = Grid::read(&mut Lines::of_text(head, false), delimiter, FIRST_ROWS);
        let blocks = find_blocks(&grid, choices).ok()?.0;
        let block = blocks.into_iter().min_by_key(rank)?;
        Some((grid, block))
    };
    let found = DELIMITERS
        .into_iter()
        .filter(|&it| head.contains(char::from(it)))
        .filter_map(first);
    found.min_by_key(|(_, block)| rank(block))
}

/// Gives each table a name that no other has.
fn label<S>(parts: &mut [Part<S>]) {
    let place = |part: &Part<S>| (part.origin.file.clone(), part.origin.sheet.clone());
    let places: Vec<_> = parts.iter().map(place).collect();
    let file_name = |file: &Option<String>| {
        let file = file.as_deref().unwrap_or("");
        file.rsplit(['/', '\\']).next().unwrap_or(file).to_owned()
    };
    let names: Vec<String> = (places.iter())
        .map(|(file, sheet)| sheet.clone().unwrap_or_else(|| file_name(file)))
        .collect();
    for (at, part) in parts.iter_mut().enumerate() {
        let is_alike = |name: &&String| name.eq_ignore_ascii_case(&names[at]);
        part.origin.label = match names.iter().filter(is_alike).count() {
            1 => names[at].as_str().into(),
            _ => format!(
                "{}.{}",
                names[at],
                names[..=at].iter().filter(is_alike).count()
            )
            .into(),
        };
    }
}

impl<'a> Contents<'a, '_> {
    /// Returns the names of the file's sheets.
    fn add_file(
        &mut self,
        mut lines: Input<'a>,
        file: &str,
        subject: Subject,
    ) -> Result<Vec<String>> {
        let origin = Origin {
            file: Some(file.to_owned()),
            line: Some(1),
            ..Origin::default()
        };
        let (first, sheets) = (self.parts.len(), lines.take_sheets());
        match sheets.is_empty() {
            true => self.add_text(lines, &origin, subject)?,
            false => self.add_sheets(&sheets, &origin, subject)?,
        }
        match &mut self.parts[first..] {
            [] if subject == Subject::Arcs => return Err(origin.error(
                "found no header row with the columns from and to (--column from=HEADING --column to=HEADING names them), separated by commas, semicolons or tabs",
            )),
            [] => return Err(origin.error(
                "found no header row with the columns node and supply or demand (--column supply=HEADING names one), separated by commas, semicolons or tabs",
            )),
            [part] => (part.is_alone, part.origin.is_named) = (true, true),
            _ => {}
        }
        Ok(sheets.into_iter().map(|sheet| sheet.name).collect())
    }

    /// A text with one table and nothing below or beside it is not held in memory.
    fn add_text(&mut self, mut lines: Input<'a>, origin: &Origin, subject: Subject) -> Result<()> {
        let choices = &self.options.choices;
        let Some((Grid { delimiter, .. }, _)) = first_table(lines.head(), choices) else {
            return Ok(());
        };
        let (head, _) = Grid::read(
            &mut Lines::of_text(lines.head(), false),
            delimiter,
            usize::MAX,
        );
        let (blocks, loose) = find_blocks(&head, choices)?;
        if let [block] = &blocks[..]
            && loose.iter().all(|cell| cell.line < head.line(block.header))
        {
            let (layout, is_short) = (
                Layout {
                    delimiter,
                    lines_above: head.line(block.header) - 1,
                },
                lines.is_short(),
            );
            self.add_part(
                Body::Whole(Box::new(lines), layout),
                (&head, block, is_short),
                origin,
                subject,
            )?;
            self.loose.push(LooseCells {
                origin: origin.clone(),
                cells: loose,
            });
            return Ok(());
        }
        let (grid, result) = Grid::read(&mut lines, delimiter, usize::MAX);
        result?;
        self.findings.warnings.extend(lines.warnings());
        let found = find_blocks(&grid, choices)?;
        self.add_blocks(grid, found, origin, subject)
    }

    /// A hidden sheet is passed over, unless it has what no other has. Then it is refused.
    fn add_sheets(
        &mut self,
        sheets: &[Worksheet],
        origin: &Origin,
        subject: Subject,
    ) -> Result<()> {
        let (mut found, mut visible) = (Vec::new(), Vec::new());
        visible.extend(
            (!self.options.node_tables.is_empty() && subject == Subject::Arcs)
                .then_some(HeaderKind::Amounts),
        );
        for sheet in sheets.iter().filter(|sheet| !sheet.is_blank()) {
            let is_named = self.options.names_sheet(&sheet.name);
            let origin = Origin {
                sheet: Some(sheet.name.clone()),
                is_named,
                ..origin.clone()
            };
            let (grid, result) =
                Grid::read(&mut Lines::of_text(&sheet.text, true), b',', usize::MAX);
            let blocks = result.and_then(|()| find_blocks(&grid, &self.options.choices));
            let blocks = blocks.map_err(|error| origin.locate(error))?;
            visible.extend(
                blocks
                    .0
                    .iter()
                    .filter(|_| !sheet.is_hidden)
                    .map(|block| block.kind),
            );
            found.push((sheet, origin, grid, blocks));
        }
        for (sheet, origin, grid, blocks) in found {
            let is_missed =
                |block: &Block| block.kind != HeaderKind::Unknown && !visible.contains(&block.kind);
            if sheet.is_hidden && !blocks.0.iter().any(is_missed) {
                self.findings.warnings.push(sheet.unread());
                continue;
            }
            // Without their results, a sheet's formulas may hide that it has a table.
            if let Some(refusal) = sheet.refusal().filter(|_| {
                blocks
                    .0
                    .iter()
                    .any(|block| block.kind != HeaderKind::Unknown)
            }) {
                return Err(origin.locate(refusal));
            }
            let first = self.parts.len();
            self.add_blocks(grid, blocks, &origin, subject)?;
            self.parts[first..]
                .iter_mut()
                .for_each(|part| part.refusal = sheet.refusal());
        }
        Ok(())
    }

    fn add_blocks(
        &mut self,
        grid: Grid,
        (blocks, cells): (Vec<Block>, Vec<LooseCell>),
        origin: &Origin,
        subject: Subject,
    ) -> Result<()> {
        let grid = Rc::new(grid);
        for block in &blocks {
            self.add_part(
                Body::Block(
                    grid.clone(),
                    block.header..block.last + 1,
                    block.columns.clone(),
                ),
                (&grid, block, true),
                origin,
                subject,
            )?;
        }
        self.loose.push(LooseCells {
            origin: origin.clone(),
            cells,
        });
        Ok(())
    }

    fn add_part(
        &mut self,
        body: Body<Box<dyn Read + 'a>>,
        (grid, block, has_last_rows): (&Grid, &Block, bool),
        origin: &Origin,
        given_as: Subject,
    ) -> Result<()> {
        let origin = Origin {
            line: Some(grid.line(block.header)),
            titles: block.titles.clone(),
            ..origin.clone()
        };
        if !self.parts.is_empty() {
            calvin::refuse_as_part(&block.headings, &self.options.choices)
                .map_err(|error| origin.locate(error))?;
        }
        let source = FileTable {
            headings: block.headings.clone(),
            body,
        };
        let sample = block.sample(grid, has_last_rows);
        self.parts.push(Part {
            source,
            sample,
            origin,
            given_as,
            is_alone: false,
            refusal: None,
        });
        Ok(())
    }
}

impl Options {
    fn names_sheet(&self, name: &str) -> bool {
        self.sheets
            .iter()
            .any(|chosen| chosen.trim().to_lowercase() == name.trim().to_lowercase())
    }

    /// Opens a file. Of a workbook that has chosen sheets, only those are left.
    pub(crate) fn open<'a>(&self, input: Box<dyn Read + 'a>) -> Result<Input<'a>> {
        Lines::open_at(input, |sheets| {
            if sheets.iter().any(|sheet| self.names_sheet(&sheet.name)) {
                sheets.retain(|sheet| self.names_sheet(&sheet.name));
                sheets.iter_mut().for_each(|sheet| sheet.is_hidden = false);
            }
            super::arc_sheet(sheets, &self.choices)
        })
    }

    /// Refuses the choice of a sheet that is not among those read.
    pub(super) fn check_sheets(&self, read: &[String]) -> Result<()> {
        let is_read = |chosen: &&String| {
            read.iter()
                .any(|name| chosen.trim().to_lowercase() == name.trim().to_lowercase())
        };
        let Some(missing) = self.sheets.iter().find(|chosen| !is_read(chosen)) else {
            return Ok(());
        };
        let names: Vec<_> = read
            .iter()
            .filter(|name| !self.names_sheet(name))
            .take(20)
            .map(|name| quoted(name))
            .collect();
        match names.is_empty() {
            true => refuse!("there is no sheet {}", quoted(missing)),
            false => refuse!(
                "there is no sheet {}, only {}",
                quoted(missing),
                names.join(", ")
            ),
        }
    }
}

pub(crate) fn write(problem: &Problem, out: &mut dyn Write) -> Result<()> {
    let network = &problem.network;
    require_fit_for_table(problem)?;
    let mut sheet = CsvWriter::new(
        out,
        &["from", "to", "cost", "lower", "upper", "gain", "name"],
    )?;
    for (index, arc) in arcs_with_supplies(problem).enumerate() {
        for node in [arc.tail(), arc.head()] {
            sheet.text(&if node.is_slack() {
                "".into()
            } else {
                network.node_label(node)
            })?;
        }
        sheet.numbers(&[arc.cost(), arc.lower(), arc.upper(), arc.gain()])?;
        sheet.text(
            &problem
                .arc_name(ArcId::from_index(index))
                .unwrap_or_default(),
        )?;
        sheet.end_row()?;
    }
    sheet.finish()
}
