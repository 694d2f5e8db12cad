//! The words of one heading, whatever their case, joining and order.

use super::vocabulary::{self, Words};
use super::vocabulary::{
    DEMAND, FILLER, FROM, LENGTH, LIMIT, LOSS, MAX, MIN, PERCENT, PROFIT, REVENUE, RISKY, SUPPLY,
    TO, TOTAL, UNIT,
};

/// Longer text is a sentence, and is not searched for words.
const LONGEST: usize = 200;

#[derive(Clone, Default)]
pub(super) struct Heading {
    /// The words outside brackets and before a unit, in lower case.
    pub(super) words: Vec<String>,
    /// Their kinds, and those of a bracket that is more than a unit.
    pub(super) kinds: Words,
    /// The other words: those in brackets, and from a `per` on.
    pub(super) unit: Vec<String>,
    /// Of those, the ones after a `per`.
    pub(super) per: Vec<String>,
    pub(super) is_percent: bool,
}

impl Heading {
    pub(super) fn new(text: &str) -> Heading {
        let mut heading = Heading::default();
        if text.len() > LONGEST {
            return Heading {
                kinds: vocabulary::UNKNOWN,
                ..Heading::chosen()
            };
        }
        heading.is_percent = text.contains('%');
        let text = text.replace('/', " per ").replace('‰', " per mille ");
        let mut is_inside = false;
        for part in text.split_inclusive(['(', '[', ')', ']']) {
            let words = match part.trim_end_matches([')', ']']).trim() {
                "<=" | "≤" => split("max"),
                ">=" | "≥" => split("min"),
                _ => split(part),
            };
            heading.add(words, is_inside && !heading.words.is_empty());
            is_inside = part.ends_with(['(', '[']);
        }
        // "two way" and "p_nom" mean something only as a whole.
        match vocabulary::kinds(&heading.joined()) {
            _ if heading.joined() == "pnom" => heading.kinds = vocabulary::CAPACITY,
            whole @ (vocabulary::TWO_WAY | vocabulary::ONE_WAY | vocabulary::OPEN) => {
                heading.kinds = whole
            }
            _ => {}
        }
        heading.is_percent |= heading.kinds & PERCENT != 0;
        heading.kinds &= !PERCENT;
        heading
    }

    /// Stands for a heading that is not read, since the user has said what its column is.
    pub(super) fn chosen() -> Heading {
        Heading {
            words: vec!["?".to_owned()],
            ..Heading::default()
        }
    }

    fn add(&mut self, mut words: Vec<String>, is_bracket: bool) {
        let per = words.iter().position(|word| word == "per");
        let unit = words.split_off(per.unwrap_or(words.len()));
        let (kinds, unit_kinds) = (kinds_of(&words), kinds_of(&unit));
        let is_cent = unit.get(1).is_some_and(|word| word == "cent");
        self.is_percent |= is_cent || kinds & PERCENT != 0;
        self.per
            .extend(unit.iter().filter(|word| *word != "per").cloned());
        if !is_bracket {
            // "From/To" and "supply/demand" are no rates.
            self.kinds |= kinds | (unit_kinds & (FROM | TO | SUPPLY | DEMAND));
            self.words.append(&mut words);
        } else if unit.is_empty() || kinds & (MIN | MAX) != 0 && words.len() > 1 {
            self.kinds |= kinds & (MIN | MAX | LIMIT | TOTAL | RISKY);
            // "Gain (loss)" names two things, but "cost (after losses)" one.
            if words.len() == 1 {
                self.kinds |= kinds & (LOSS | PROFIT | REVENUE);
            }
        }
        self.unit.extend(words.into_iter().chain(unit));
    }

    /// As in `$/km`.
    pub(super) fn is_per_length(&self) -> bool {
        (self.per.iter()).any(|word| vocabulary::kinds(word) & LENGTH != 0)
    }

    /// The heading without the words of another: `customer demand` beside `customer id` is `demand`.
    pub(super) fn without_words_of(mut self, other: &Heading) -> Heading {
        let (shared, own): (Vec<_>, _) =
            (self.words.into_iter()).partition(|word| other.words.contains(word));
        self.kinds = (self.kinds & !kinds_of(&shared)) | (self.kinds & kinds_of(&own));
        self.words = own;
        self
    }

    pub(super) fn mentions(&self, wanted: &str) -> bool {
        self.words
            .iter()
            .chain(&self.unit)
            .any(|word| word == wanted)
    }

    /// Whether its numbers are fractions or percentages, as far as a unit says.
    pub(super) fn is_share(&self) -> bool {
        let fits = |word: &String| {
            let shares = PERCENT | FILLER | LOSS | vocabulary::RATE | vocabulary::DIGITS;
            vocabulary::kinds(word) & shares != 0
                || "per cent pu p u to sent decimal ratio"
                    .split(' ')
                    .any(|known| known == word)
        };
        self.kinds & UNIT == 0 && self.unit.iter().all(fits)
    }

    /// Whether it counts things, as `number of trucks` does and `route number` does not.
    pub(super) fn is_count(&self) -> bool {
        matches!(&self.words[..], [first, _, ..] if ["no", "nr", "num", "number"].contains(&first.as_str()))
    }

    /// The words without separators, so that `Node 1` and `node1` are alike.
    pub(super) fn joined(&self) -> String {
        self.words.concat()
    }

    /// The kinds that say something.
    pub(super) fn core(&self) -> Words {
        self.kinds & !(FILLER | UNIT | vocabulary::ARC)
    }

    /// Whether it is what programs write over a column that has no name.
    pub(super) fn is_blank(&self) -> bool {
        self.words.is_empty() || self.words[0] == "unnamed"
    }
}

fn kinds_of(words: &[String]) -> Words {
    (words.iter()).fold(0, |all, word| all | vocabulary::kinds(word))
}

/// Splits at anything but letters and digits, between the two, and before a capital that follows
/// a small letter, unless that is a unit such as `kW`.
fn split(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|run| !run.is_empty())
    {
        let lower = run.to_lowercase();
        if vocabulary::is_word(&lower) {
            words.push(lower);
            continue;
        }
        let mut previous: Option<char> = None;
        for letter in run.chars() {
            let continues = previous.is_some_and(|previous| {
                previous.is_numeric() == letter.is_numeric()
                    && !(previous.is_lowercase() && letter.is_uppercase())
            });
            match words.last_mut().filter(|_| continues) {
                Some(word) => word.extend(letter.to_lowercase()),
                None => words.push(letter.to_lowercase().collect()),
            }
            previous = Some(letter);
        }
    }
    words
}
