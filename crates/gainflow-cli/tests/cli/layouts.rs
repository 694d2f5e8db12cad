//! Runs `testdata/layouts.txt`, which describes its own form: models in several parts, and where
//! the advice of their refusals leads.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;

use crate::harness::{Run, command_in, repository};

const MOST_ROUNDS: usize = 5;

/// The smallest workbook with these sheets, each of which is given as lines of cells and commas.
fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut names, mut links) = (String::new(), String::new());
    for (at, (name, text)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" sheetId="{at}" r:id="r{at}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{at}" Type="{schema}/worksheet" Target="worksheets/{at}.xml"/>"#
        );
        let mut rows = String::new();
        for (line, row) in text.lines().zip(1..) {
            rows += &format!(r#"<row r="{row}">"#);
            for (cell, column) in line.split(',').zip('A'..).filter(|cell| !cell.0.is_empty()) {
                rows += &match cell.parse::<f64>() {
                    Ok(_) => format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#),
                    Err(_) => format!(
                        r#"<c r="{column}{row}" t="inlineStr"><is><t>{}</t></is></c>"#,
                        cell.replace('<', "&lt;")
                    ),
                };
            }
            rows += "</row>";
        }
        add(
            &format!("xl/worksheets/{at}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{schema}"><sheets>{names}</sheets></workbook>"#),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "_rels/.rels",
        format!(
            r#"<Relationships><Relationship Id="r" Type="{schema}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
        ),
    );
    archive.finish().unwrap().into_inner()
}

fn write_files(folder: &Path, case: &str) {
    let mut workbooks = BTreeMap::<&str, Vec<_>>::new();
    let files = case.split("\n$ ").next().unwrap();
    for file in files.split("\n-- ").skip(1) {
        let (name, text) = file.split_once('\n').unwrap();
        match name.split_once(' ') {
            Some((name, sheet)) => workbooks
                .entry(name)
                .or_default()
                .push((sheet, text.to_owned())),
            None => fs::write(folder.join(name), format!("{text}\n")).unwrap(),
        }
    }
    for (name, sheets) in workbooks {
        fs::write(folder.join(name), workbook(&sheets)).unwrap();
    }
}

/// The optimum, or else what the command printed.
fn solve(folder: &Path, arguments: &str) -> Result<f64, String> {
    let run = Run::from(
        command_in(folder, &format!("solve {arguments} --json"))
            .output()
            .unwrap(),
    );
    match run.code {
        Some(0) => Ok(run.json()["objective"].as_f64().unwrap()),
        Some(1) => Err(run.stderr),
        _ => Err(format!("neither solved nor refused: {run}")),
    }
}

/// The first flags that a doubt proposes, unless the user has to fill them in.
fn first_advice(doubt: &str) -> Option<&str> {
    let flags = &doubt[doubt.find("give --")? + "give ".len()..];
    let ends = [",", " or ", ";", " if "].map(|end| flags.find(end).unwrap_or(flags.len()));
    Some(&flags[..ends.into_iter().min()?])
        .filter(|flags| !flags.contains("ROLE") && !flags.contains("HEADING"))
}

/// Where the advice leads: to an optimum, or to a refusal that has no more.
fn follow(folder: &Path, arguments: &str) -> Result<f64, String> {
    let mut arguments = arguments.to_owned();
    for _ in 0..MOST_ROUNDS {
        let refusal = match solve(folder, &arguments) {
            Ok(optimum) => return Ok(optimum),
            Err(refusal) => refusal,
        };
        let mut flags: Vec<&str> = refusal.lines().filter_map(first_advice).collect();
        if flags.is_empty() {
            return Err(refusal);
        }
        // Each choice of sheets is whole, so one is followed at a time.
        if let Some(&sheets) = flags.iter().find(|flags| flags.starts_with("--sheet")) {
            arguments.truncate(arguments.find(" --sheet").unwrap_or(arguments.len()));
            flags = vec![sheets];
        }
        arguments += &format!(" {}", flags.join(" "));
    }
    panic!("the advice goes round in a circle: {arguments}");
}

fn is_near(found: &Result<f64, String>, expected: &str) -> bool {
    let expected: f64 = expected.parse().unwrap();
    found
        .as_ref()
        .is_ok_and(|found| (found - expected).abs() <= 1e-8 * expected.abs().max(1.0))
}

fn is_refusal(found: &Result<f64, String>, texts: &str) -> bool {
    let has_all = |refusal: &String| texts.split('|').all(|text| refusal.contains(text));
    found
        .as_ref()
        .is_err_and(|refusal| refusal.starts_with("error") && has_all(refusal))
}

/// What is wrong with a command's result, if anything.
fn fault(folder: &Path, command: &str) -> Option<String> {
    let (arguments, expected) = command.split_once(" -> ").unwrap();
    let found = solve(folder, arguments);
    let Some(expected) = expected.strip_prefix("refused ") else {
        return (!is_near(&found, expected)).then(|| format!("{command}\n  was {found:?}"));
    };
    let (texts, end) = expected.split_once(" => ").unwrap_or((expected, ""));
    if !is_refusal(&found, texts) {
        return Some(format!("{command}\n  was {found:?}"));
    }
    let followed = (!end.is_empty()).then(|| follow(folder, arguments))?;
    let is_right = if end == "none" {
        is_refusal(&followed, "")
    } else {
        is_near(&followed, end)
    };
    (!is_right).then(|| format!("{command}\n  led to {followed:?}"))
}

#[test]
fn each_layout_is_solved_or_refused_as_listed() {
    let text = fs::read_to_string(repository().join("testdata/layouts.txt"))
        .unwrap()
        .replace('\r', "");
    let cases: Vec<&str> = text.split("\n== ").skip(1).collect();
    let (mut count, mut faults) = (0, Vec::new());
    for case in &cases {
        let folder = tempfile::tempdir().unwrap();
        write_files(folder.path(), cases[0]);
        write_files(folder.path(), case);
        for command in case.lines().filter_map(|line| line.strip_prefix("$ ")) {
            count += 1;
            faults.extend(fault(folder.path(), command));
        }
    }
    assert!(count > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

/// Of the known faults that may be refused and have an optimum, none is led to another.
#[test]
fn advice_on_a_known_fault_leads_to_its_optimum_or_to_none() {
    let mut followed = 0;
    for name in ["misreads", "published-tables", "third-round"] {
        let folder = repository().join("testdata/faults").join(name);
        for row in fs::read_to_string(folder.join("expected.tsv"))
            .unwrap()
            .lines()
        {
            let cells: Vec<&str> = row.split('\t').collect();
            let arguments = cells[0].strip_prefix("solve ");
            if let Some(arguments) =
                arguments.filter(|it| cells[1].contains("refused") && solve(&folder, it).is_err())
            {
                let end = follow(&folder, arguments);
                assert!(
                    is_refusal(&end, "") || !cells[2].is_empty() && is_near(&end, cells[2]),
                    "{row}\nled to {end:?}"
                );
                followed += 1;
            }
        }
    }
    assert!(followed > 0);
}
