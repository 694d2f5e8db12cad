//! From a file of any format to a problem.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, refuse};
use crate::file::{name_of, open};
use crate::formats::{self, Options};
use crate::tabular::{Role, Table};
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

    /// Takes supplies, demands and capacities from this file, in the place of any named before.
    #[must_use]
    pub fn with_node_table(self, path: impl Into<PathBuf>) -> Reader {
        self.with_node_tables([path])
    }

    /// Takes supplies, demands and capacities from all these files, in the place of any named before.
    #[must_use]
    pub fn with_node_tables(mut self, paths: impl IntoIterator<Item: Into<PathBuf>>) -> Reader {
        self.options.node_tables = paths.into_iter().map(Into::into).collect();
        self
    }

    /// Adds the arc tables or cost matrices of these files, in the place of any named before. Their
    /// arcs follow those of the file that is read.
    #[must_use]
    pub fn with_arc_tables(mut self, paths: impl IntoIterator<Item: Into<PathBuf>>) -> Reader {
        self.options.arc_tables = paths.into_iter().map(Into::into).collect();
        self
    }

    /// Reads only these sheets, named in any case, of each workbook that has one of them.
    #[must_use]
    pub fn with_sheets(mut self, names: impl IntoIterator<Item: Into<String>>) -> Reader {
        self.options.sheets = names.into_iter().map(Into::into).collect();
        self
    }

    /// Gives a table's column this role, whatever its heading says. A column is named by its
    /// heading in any case, or by its position as `#3`. Another column that claims the role is not used,
    /// but several columns that are all given as costs are added. After the name of a table and a
    /// colon, as in `plants.csv:amount`, the choice holds in that table alone.
    #[must_use]
    pub fn with_column(mut self, role: Role, column: impl Into<String>) -> Reader {
        self.options.choices.roles.push((role, column.into()));
        self
    }

    /// Passes over a table's column. If tables of both kinds have it, say `arcs:HEADING`,
    /// `nodes:HEADING` or `TABLE:HEADING`, with the table's [name](crate::ColumnReading::part).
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
        self.read_parts(&[arcs], nodes.as_slice())
    }

    /// Reads a model that comes in several tables in memory: arc tables or cost matrices, whose
    /// arcs follow in this order, and node tables.
    ///
    /// ```
    /// use gainflow_io::{Reader, Table};
    ///
    /// let costs = Table::new()
    ///     .with_text("", ["mill", "dairy"])
    ///     .with_numbers("town", &[2.0, 3.0]);
    /// let plants = Table::new()
    ///     .with_text("plant", ["mill", "dairy"])
    ///     .with_numbers("capacity", &[5.0, 9.0]);
    /// let shops = Table::new().with_text("shop", ["town"]).with_numbers("demand", &[7.0]);
    /// let problem = Reader::new().read_parts(&[&costs], &[&plants, &shops])?;
    /// assert_eq!((problem.node_count(), problem.arc_count()), (3, 2));
    /// # Ok::<(), gainflow_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`read_tables`](Self::read_tables). One of several tables is called `arcs[1]` or
    /// `nodes[0]`, by its position.
    pub fn read_parts(&self, arcs: &[&Table<'_>], nodes: &[&Table<'_>]) -> Result<Problem> {
        let Options {
            arc_tables,
            node_tables,
            sheets,
            choices,
            ..
        } = &self.options;
        if !(arc_tables.is_empty() && node_tables.is_empty() && sheets.is_empty()) {
            refuse!("tables in memory go with other tables in memory, not with files or sheets");
        }
        self.finish(formats::read_tables(self.format, arcs, nodes, choices)?)
    }

    fn parse(&self, name: &str, input: impl Read) -> Result<Model> {
        let choices = &self.options.choices;
        let lines = self.options.open(Box::new(input))?;
        let format = self
            .format
            .or_else(|| formats::recognise(lines.head(), choices));
        let of_workbook = lines.is_sheet().then_some(Format::Csv);
        let Some(format) = format.or(of_workbook).or_else(|| Format::from_path(name)) else {
            let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
            let cause = format!("cannot tell the format; name one of {}", names.join(", "));
            return Err(Error::new(cause).at(1));
        };
        let model = formats::read(format, lines, name, &self.options)?;
        let mut problem = match model {
            Model::Network(problem) => problem,
            Model::Program(mut loaded) => {
                choices.check(&Problem::default())?;
                (loaded.file, loaded.format) = (Some(name.to_owned()), Some(format));
                loaded.warnings = warnings::capped(loaded.warnings);
                if choices.maximizes {
                    loaded.program.maximize();
                }
                return Ok(Model::Program(loaded));
            }
        };
        problem.format = Some(format);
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
