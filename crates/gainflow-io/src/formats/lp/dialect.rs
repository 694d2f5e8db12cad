//! Which program wrote the text, where that decides what it means.

/// Known by the comments that open the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Dialect {
    /// CPLEX's language, in which an operator ends a name.
    Common,
    Gurobi,
    Pulp,
}

impl Dialect {
    pub(super) fn of(head: &str) -> Dialect {
        let lines = head.split(['\n', '\r']).map(str::trim_end);
        let lines = lines.filter(|line| !line.is_empty());
        let mut comments = lines.clone().take_while(|line| line.starts_with('\\'));
        if comments.any(|line| line.starts_with("\\ LP format - for model browsing")) {
            return Dialect::Gurobi;
        }
        let mut start = lines.take(3);
        let [title, sense, objective] = [(); 3].map(|()| start.next().unwrap_or(""));
        let name = title
            .strip_prefix("\\* ")
            .and_then(|it| it.strip_suffix(" *\\"));
        // GLPK and Pyomo open with such a comment too, but theirs has several words.
        let is_pulp = name.is_some_and(|name| !name.contains(' '))
            && matches!(sense, "Minimize" | "Maximize")
            && objective
                .split(' ')
                .next()
                .is_some_and(|it| it.ends_with(':'));
        if is_pulp {
            Dialect::Pulp
        } else {
            Dialect::Common
        }
    }

    /// The writer's name, if it sets every name and operator apart with blanks.
    pub(super) fn spacing_writer(self) -> Option<&'static str> {
        match self {
            Dialect::Common => None,
            Dialect::Gurobi => Some("Gurobi"),
            Dialect::Pulp => Some("PuLP"),
        }
    }

    /// Where the line's comment begins.
    #[inline]
    pub(super) fn comment(self, line: &str) -> Option<usize> {
        let bytes = line.as_bytes();
        let mut marks = memchr::memchr_iter(b'\\', bytes);
        marks.find(|&at| self == Dialect::Common || at == 0 || bytes[at - 1] <= b' ')
    }
}

/// The objective's constant, if this is the comment that GLPK writes it in.
pub(super) fn commented_constant(comment: &str) -> Option<f64> {
    let number = comment.strip_prefix("\\* constant term =")?;
    fast_float2::parse(number.trim_end().strip_suffix("*\\")?.trim()).ok()
}

/// The names in a word, if the common language would read it as more than one name.
pub(super) fn names_within(word: &str) -> Option<impl Iterator<Item = &str>> {
    let is_operator = |it: char| matches!(it, '+' | '-' | '*' | '^');
    let is_digit = |it: char| it.is_ascii_digit() || it == '.';
    let sum = word.split_once(':').map(|(_label, sum)| sum);
    (sum.is_some() || word.starts_with(is_digit) || word.contains(is_operator)).then(|| {
        let terms = sum.unwrap_or(word).split(is_operator);
        let names = terms.map(move |term| term.trim_start_matches(is_digit));
        names.filter(|name| !name.is_empty())
    })
}
