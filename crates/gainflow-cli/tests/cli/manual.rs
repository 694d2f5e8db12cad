//! The commands in the README and the manual do what those pages say.

use std::fs;
use std::path::PathBuf;

use crate::harness::{Run, Scratch, repository, steady};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(repository().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.chain([repository().join("README.md")]);
    pages
        .filter(|page| page.is_file() && page.extension().is_some_and(|end| end == "md"))
        .collect()
}

/// Each `$ ` line of the console blocks, with the lines shown under it.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut is_inside = false;
    for line in page.lines() {
        match line.strip_prefix("$ ") {
            _ if line.starts_with("```") => is_inside = line == "```console",
            _ if !is_inside => {}
            Some(command) => commands.push((command, Vec::new())),
            None => commands
                .last_mut()
                .expect("a block starts with $")
                .1
                .push(line),
        }
    }
    commands
}

/// Runs a line that calls gainflow or `cat`. Other programs, and files beside the repository, are skipped.
fn run(scratch: &Scratch, line: &str) -> Option<Run> {
    if let Some(name) = line.strip_prefix("cat ") {
        let (stdout, stderr) = (scratch.read(name), String::new());
        return Some(Run {
            code: Some(0),
            stdout,
            stderr,
        });
    }
    let arguments = line
        .strip_prefix("gainflow ")
        .or(line.strip_prefix("cargo run --release -- "))?;
    if arguments.contains("../") {
        return None;
    }
    assert!(
        !arguments.contains(" | "),
        "pipes belong in a `sh` block, which is not run: {line}"
    );
    let (arguments, target) = arguments.split_once(" > ").unwrap_or((arguments, ""));
    let mut run = scratch.run(arguments);
    if !target.is_empty() {
        scratch.write(target, std::mem::take(&mut run.stdout));
    }
    Some(run)
}

/// Whether the lines are those shown, where a line of `...` stands for any number of them.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([first, rest @ ..], _) if first.trim() == "..." => {
            (0..=printed.len()).any(|skip| matches(rest, &printed[skip..]))
        }
        ([first, rest @ ..], [line, more @ ..]) => {
            steady(first) == steady(line) && matches(rest, more)
        }
        _ => shown.iter().chain(printed).all(|line| line.is_empty()),
    }
}

#[test]
fn commands_print_what_the_pages_show() {
    let mut ran = 0;
    for path in pages() {
        let (page, scratch) = (fs::read_to_string(&path).unwrap(), Scratch::new());
        for (line, shown) in commands(&page) {
            let Some(run) = run(&scratch, line) else {
                continue;
            };
            let printed: Vec<&str> = run.stderr.lines().chain(run.stdout.lines()).collect();
            let holds = match shown[..] {
                [] => matches!(run.code, Some(0 | 3 | 4)),
                _ => matches(&shown, &printed),
            };
            assert!(
                holds,
                "{}: `{line}` printed\n{}",
                path.display(),
                printed.join("\n")
            );
            ran += 1;
        }
    }
    assert!(ran >= 10, "only {ran} commands were found");
}

#[test]
fn the_pictures_are_current() {
    for (name, input) in [
        (
            "network",
            "testdata/valley.csv --nodes testdata/valley-nodes.csv",
        ),
        ("dairy", "testdata/tutorial/dairy.xlsx"),
        (
            "dairy",
            "testdata/tutorial/arcs.csv --nodes testdata/tutorial/nodes.csv",
        ),
    ] {
        let drawn = Scratch::new().run(&format!("draw {input}"));
        let path = format!("docs/images/{name}.svg");
        let stored = fs::read_to_string(repository().join(&path)).unwrap();
        assert!(
            drawn.stdout.lines().eq(stored.lines()),
            "draw {path} again from {input}"
        );
    }
}

/// The fragment by which a link reaches a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
    kept.trim().to_lowercase().replace(' ', "-")
}

#[test]
fn links_lead_to_files_and_headings_that_exist() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let targets = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, fragment) = target.split_once('#').unwrap_or((target, ""));
            let file = match file {
                "" => path.clone(),
                _ => path.parent().unwrap().join(file),
            };
            let has_heading = || {
                let text = fs::read_to_string(&file).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|heading| anchor(heading) == fragment)
            };
            assert!(
                file.exists() && (fragment.is_empty() || has_heading()),
                "{}: {target}",
                path.display()
            );
        }
    }
}
