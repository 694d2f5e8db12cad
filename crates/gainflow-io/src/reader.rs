//! From a file of any format to a problem.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, refuse};
use crate::file::{name_of, open};
use crate::formats::{self, Options};
use crate::tabular::{Role, Table};
use crate::text::Lines;
use crate::{Format, Model, Problem, warnings};

/// Reads networks. Compression, encoding and format are recognised from the content, and failing
/// that the format from the name.
///
/// Time is linear in the file, and memory follows what it holds, never what its header claims.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    format: Option<Format>,
    options: Options,
}

impl Reader {
    /// A reader that recognises the format.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Reads this format, whatever the file looks like.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Reader {
        self.format = Some(format);
        self
    }

    /// Takes the supplies and demands of an arc table from this node table.
    #[must_use]
    pub fn with_node_table(mut self, path: impl Into<PathBuf>) -> Reader {
        self.options.node_table = Some(path.into());
        self
    }

    /// Gives a table's column this role, whatever its heading says. A column is named by its
    /// heading in any case, or by its position as `#3`. Another column that claims the role is not used.
    #[must_use]
    pub fn with_column(mut self, role: Role, column: impl Into<String>) -> Reader {
        self.options.choices.roles.push((role, column.into()));
        self
    }

    /// Passes over a table's column. If both tables have it, say `arcs:HEADING` or `nodes:HEADING`.
    #[must_use]
    pub fn with_ignored_column(mut self, column: impl Into<String>) -> Reader {
        self.options.choices.ignored.push(column.into());
        self
    }

    /// Reads for a question that costs and supplies have no part in, such as a maximum flow. A
    /// column that could only be a cost is then no reason to refuse a table.
    #[must_use]
    pub fn with_costs_ignored(mut self) -> Reader {
        self.options.choices.ignores_costs = true;
        self
    }

    /// Applies [`Problem::maximize`], and refuses tables for which that has no clear meaning.
    #[must_use]
    pub fn with_maximization(mut self) -> Reader {
        self.options.choices.maximizes = true;
        self
    }

    /// Reads this one, counted from 1, of an assignment file's several problems.
    #[must_use]
    pub fn with_problem(mut self, number: usize) -> Reader {
        self.options.problem = Some(number);
        self
    }

    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    /// The file cannot be opened, or as [`read`](Self::read).
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Problem> {
        self.read(&name_of(path.as_ref()), open(&path)?)
    }

    /// Reads any source; `name` stands for it in messages.
    ///
    /// # Errors
    /// The input is unreadable, malformed, ambiguous, too large or not a network.
    pub fn read(&self, name: &str, input: impl Read) -> Result<Problem> {
        self.read_model(name, input)?.try_into()
    }

    /// As [`read_path`](Self::read_path), but a linear program need not be a network.
    ///
    /// # Errors
    /// The file cannot be opened, or as [`read_model`](Self::read_model).
    pub fn read_model_path(&self, path: impl AsRef<Path>) -> Result<Model> {
        self.read_model(&name_of(path.as_ref()), open(&path)?)
    }

    /// As [`read`](Self::read), but a linear program need not be a network.
    ///
    /// # Errors
    /// The input is unreadable, malformed, ambiguous or too large.
    pub fn read_model(&self, name: &str, input: impl Read) -> Result<Model> {
        self.parse(name, input).map_err(|error| error.in_file(name))
    }

    /// Reads an arc table, CALVIN links or a cost matrix from columns in memory, as from a file.
    ///
    /// # Errors
    /// As for a file. A message begins with `arcs` or `nodes`, and counts rows from 0.
    pub fn read_tables(&self, arcs: &Table<'_>, nodes: Option<&Table<'_>>) -> Result<Problem> {
        if self.options.node_table.is_some() {
            refuse!("tables in memory take their nodes from a table in memory, not from a file");
        }
        self.finish(formats::read_tables(
            self.format,
            arcs,
            nodes,
            &self.options.choices,
        )?)
    }

    fn parse(&self, name: &str, input: impl Read) -> Result<Model> {
        let choices = &self.options.choices;
        let mut lines = Lines::open_at(input, |sheets| formats::arc_sheet(sheets, choices))?;
        let format = self
            .format
            .or_else(|| formats::recognise(lines.head(), choices));
        let Some(format) = format.or_else(|| Format::from_path(name)) else {
            let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
            let cause = format!("cannot tell the format; name one of {}", names.join(", "));
            return Err(Error::new(cause).at(1));
        };
        let model = formats::read(format, &mut lines, &self.options)
            .map_err(|error| lines.locate(error))?;
        let mut problem = match model {
            Model::Network(problem) => problem,
            Model::Program(mut loaded) => {
                choices.check(&Problem::default())?;
                (loaded.file, loaded.format) = (Some(name.to_owned()), Some(format));
                loaded.warnings.splice(..0, lines.warnings());
                loaded.warnings = warnings::capped(loaded.warnings);
                if choices.maximizes {
                    loaded.program.maximize();
                }
                return Ok(Model::Program(loaded));
            }
        };
        problem.format = Some(format);
        // These concern the whole file, so they come before any that the cap may hide.
        problem.warnings.splice(..0, lines.warnings());
        problem.warnings.extend(lines.unread_sheets());
        self.finish(problem).map(Model::Network)
    }

    fn finish(&self, mut problem: Problem) -> Result<Problem> {
        self.options.choices.check(&problem)?;
        if self.options.choices.maximizes {
            problem.maximize();
        }
        let all = warnings::of_flow_from_nothing(&problem).into_iter();
        problem.warnings = warnings::capped(all.chain(std::mem::take(&mut problem.warnings)));
        Ok(problem)
    }
}
