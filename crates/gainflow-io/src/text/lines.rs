//! Streams lines of text, whatever the compression, encoding and line ends.

use std::io::{Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr, memchr2, memrchr2};

use super::gunzip::Gunzip;
use super::limits::{LONGEST_JSON, LONGEST_LINE};
use super::sheet::{self, Worksheet};
#[cfg(feature = "xlsx")]
use super::workbook::read as read_workbook;
use crate::error::{Error, Result, refuse};

const BLOCK: usize = 1 << 18;
/// Blanks and the marks that editors leave at a file's ends.
const PADDING: [char; 6] = [' ', '\t', '\r', '\n', '\u{feff}', '\u{1a}'];

/// The input as UTF-8, unwrapped. An enum rather than a box, to be `Send` when `R` is.
enum Stream<R> {
    Plain(Decoded<Peeked<R>>),
    Gzip(Box<Decoded<Peeked<Gunzip<Peeked<R>>>>>),
    Sheet(Cursor<String>),
}

type Peeked<R> = std::io::Chain<Cursor<Vec<u8>>, R>;
type Decoded<R> = encoding_rs_io::DecodeReaderBytes<R, Vec<u8>>;

/// Holds one block of whole lines at a time.
pub(crate) struct Lines<R> {
    source: Stream<R>,
    block: String,
    position: usize,
    /// What was read past the block's last line end.
    rest: Vec<u8>,
    number: usize,
    is_json: bool,
    is_legacy: bool,
    is_unterminated: bool,
    /// Whether nothing follows the block.
    is_exhausted: bool,
    /// How many blocks have been read.
    block_count: usize,
    is_sheet: bool,
    /// Empty unless the input is a workbook.
    sheets: Vec<Worksheet>,
    sheet: usize,
}

impl Lines<std::io::Empty> {
    /// The lines of a text in memory.
    pub(crate) fn of_text(text: &str, is_sheet: bool) -> Self {
        Lines {
            block: text.to_owned(),
            is_sheet,
            ..Lines::new(Stream::Sheet(Cursor::default()), Vec::new())
        }
    }
}

impl<R: Read> Lines<R> {
    fn new(source: Stream<R>, sheets: Vec<Worksheet>) -> Lines<R> {
        Lines {
            source,
            block: String::new(),
            position: 0,
            rest: Vec::new(),
            number: 0,
            is_json: false,
            is_legacy: false,
            is_unterminated: false,
            is_exhausted: false,
            block_count: 0,
            is_sheet: !sheets.is_empty(),
            sheets,
            sheet: 0,
        }
    }

    pub(crate) fn open(input: R) -> Result<Lines<R>> {
        Lines::open_at(input, |_| None)
    }

    /// Starts a workbook on the sheet that `choose` finds, or else on the first that is not blank.
    /// `choose` may take sheets away, if it leaves one.
    pub(crate) fn open_at(
        input: R,
        choose: impl FnOnce(&mut Vec<Worksheet>) -> Option<usize>,
    ) -> Result<Lines<R>> {
        Lines::start(input, choose).map_err(|error| error.at(1))
    }

    fn start(
        input: R,
        choose: impl FnOnce(&mut Vec<Worksheet>) -> Option<usize>,
    ) -> Result<Lines<R>> {
        let (magic, input) = peek(input)?;
        let mut sheets = Vec::new();
        let source = if magic.starts_with(b"\x1f\x8b") {
            let (magic, input) = peek(Gunzip::new(input))?;
            match decode(&magic, input, &mut sheets)? {
                Some(text) => Stream::Gzip(Box::new(text)),
                None => Stream::Sheet(Cursor::default()),
            }
        } else {
            decode(&magic, input, &mut sheets)?
                .map_or(Stream::Sheet(Cursor::default()), Stream::Plain)
        };
        let mut lines = Lines::new(source, sheets);
        if lines.is_sheet {
            let chosen = choose(&mut lines.sheets);
            let filled = || sheet::first(&lines.sheets, |sheet| !sheet.is_blank());
            lines.sheet = chosen.or_else(filled).unwrap_or(0);
            lines.source = Stream::Sheet(Cursor::new(lines.sheets[lines.sheet].text.clone()));
        }
        lines.refill()?;
        if lines.block.trim_matches(PADDING).is_empty() && lines.block.len() < BLOCK / 2 {
            refuse!("the file is empty");
        }
        Ok(lines)
    }

    /// The first lines, for recognising what follows. Call it before [`next`](Self::next).
    pub(crate) fn head(&self) -> &str {
        &self.block
    }

    /// Whether the [`head`](Self::head) is the whole text.
    pub(crate) fn is_short(&self) -> bool {
        self.is_exhausted
    }

    /// Whether the last line returned lies beyond the [`head`](Self::head).
    pub(crate) fn is_past_head(&self) -> bool {
        self.block_count > 1
    }

    /// Whether the lines are the rows of a sheet, which has no empty cell at a row's end.
    pub(crate) fn is_sheet(&self) -> bool {
        self.is_sheet
    }

    /// The workbook's sheets, for reading them all. None for a text.
    pub(crate) fn take_sheets(&mut self) -> Vec<Worksheet> {
        std::mem::take(&mut self.sheets)
    }

    /// The sheets that hold something, but for the one that is being read.
    pub(crate) fn other_sheets(&self) -> impl Iterator<Item = &Worksheet> {
        let sheets = self.sheets.iter().enumerate();
        sheets.filter_map(|(at, sheet)| (at != self.sheet && !sheet.is_blank()).then_some(sheet))
    }

    /// Refuses a sheet that does not hold what its user sees.
    pub(crate) fn check_sheet(&self) -> Result<()> {
        let refusal = self.sheets.get(self.sheet).and_then(Worksheet::refusal);
        refusal.map_or(Ok(()), Err)
    }

    /// Places an error at the last line returned and, in a workbook, on its sheet.
    pub(crate) fn locate(&self, error: Error) -> Error {
        error.at(self.number).on_sheet(self.sheet_name().as_deref())
    }

    pub(crate) fn sheet_name(&self) -> Option<String> {
        self.sheets.get(self.sheet).map(|sheet| sheet.name.clone())
    }

    /// The number of the last line returned.
    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// Whether the last line returned has no line end, as in a file that was cut off.
    pub(crate) fn is_unterminated(&self) -> bool {
        self.is_unterminated
    }

    /// What the user should know about the text read so far.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let legacy = "the text is not UTF-8 and was read as Windows-1252";
        self.is_legacy.then(|| legacy.to_owned()).into_iter()
    }

    /// The next line, without its end, and its number.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(&str, usize)>> {
        if self.position == self.block.len() {
            self.refill().map_err(|error| error.at(self.number + 1))?;
            if self.block.is_empty() {
                return Ok(None);
            }
        }
        let start = self.position;
        let bytes = &self.block.as_bytes()[start..];
        let length = memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let end = match bytes[length..] {
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        self.is_unterminated = end == 0;
        self.position += length + end;
        self.number += 1;
        Ok(Some((&self.block[start..start + length], self.number)))
    }

    /// All the remaining text, without the blanks at its end.
    pub(crate) fn read_to_end(&mut self) -> Result<String> {
        let mut text = String::new();
        while let Some((line, _)) = self.next()? {
            if text.len() + line.len() > LONGEST_JSON || text.try_reserve(line.len() + 1).is_err() {
                refuse!("the text is longer than 4 GiB, or than memory holds");
            }
            text.push_str(line);
            text.push('\n');
        }
        text.truncate(text.trim_end().len());
        Ok(text)
    }

    fn refill(&mut self) -> Result<()> {
        let mut bytes = std::mem::take(&mut self.block).into_bytes();
        bytes.clear();
        bytes.append(&mut self.rest);
        self.position = 0;
        self.block_count += 1;
        loop {
            let known = bytes.len();
            let source: &mut dyn Read = match &mut self.source {
                Stream::Plain(text) => text,
                Stream::Gzip(text) => text,
                Stream::Sheet(text) => text,
            };
            let added = source.take(BLOCK as u64).read_to_end(&mut bytes)?;
            self.is_json |=
                self.number == 0 && known == 0 && bytes.trim_ascii_start().starts_with(b"{");
            if let Some(zero) = memchr(0, &bytes[known..]) {
                let before = memchr::memchr_iter(b'\n', &bytes[..known + zero]).count();
                let error = Error::new("the file is binary, not text: it holds a zero byte");
                return Err(error.at(self.number + before + 1));
            }
            if added < BLOCK {
                self.is_exhausted = true;
                bytes.pop_if(|last| *last == 0x1a);
                break;
            }
            if bytes.len() > LONGEST_LINE && (bytes.len() > LONGEST_JSON || !self.is_json) {
                refuse!(
                    "the line is longer than {} MiB",
                    if self.is_json {
                        LONGEST_JSON
                    } else {
                        LONGEST_LINE
                    } >> 20
                );
            }
            // A carriage return at the very end may yet be followed by its line feed.
            if let Some(end) = memrchr2(b'\n', b'\r', &bytes[known..bytes.len() - 1]) {
                let end = known + end;
                let is_pair = bytes[end..].starts_with(b"\r\n");
                self.rest
                    .extend(bytes.drain(end + 1 + usize::from(is_pair)..));
                break;
            }
        }
        self.block = String::from_utf8(bytes).unwrap_or_else(|error| {
            self.is_legacy = true;
            decode_legacy(error.as_bytes())
        });
        Ok(())
    }
}

/// Keeps what is UTF-8, so that a file pasted together from two encodings keeps its names.
fn decode_legacy(bytes: &[u8]) -> String {
    let pieces = bytes.utf8_chunks().flat_map(|chunk| {
        [
            chunk.valid().into(),
            WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0,
        ]
    });
    pieces.collect()
}

fn peek<R: Read>(mut input: R) -> Result<(Vec<u8>, Peeked<R>)> {
    let mut magic = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic)?;
    Ok((magic.clone(), Cursor::new(magic).chain(input)))
}

/// The input as text, or `None` for a workbook, whose sheets go to `sheets`.
fn decode<R: Read>(
    magic: &[u8],
    input: R,
    sheets: &mut Vec<Worksheet>,
) -> Result<Option<Decoded<R>>> {
    let encoding = match magic {
        b"PK\x03\x04" => {
            *sheets = read_workbook(input)?;
            return Ok(None);
        }
        b"\xd0\xcf\x11\xe0" => {
            refuse!("this is an old or encrypted workbook; save it as xlsx or CSV")
        }
        b"\xff\xfe\0\0" | b"\0\0\xfe\xff" => refuse!("the text is UTF-32; save it as UTF-8"),
        [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    builder
        .encoding(encoding)
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true);
    Ok(Some(builder.build(input)))
}

#[cfg(not(feature = "xlsx"))]
fn read_workbook(_: impl Read) -> Result<Vec<Worksheet>> {
    refuse!("this build reads no workbooks; save the sheet as CSV, or enable the xlsx feature")
}
