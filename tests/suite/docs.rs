//! The examples in the README and the docs, run in order in a folder for each page.
//!
//! - The folder starts with the files in [`READERS_FILES`].
//! - A block marked `toml NAME` is written to that file, and one marked `toml +NAME` is added to it.
//! - Every `toml` block must then pass `check` with no warning.
//! - The `mossgate` lines of an `sh` block must succeed, with `generate` standing in for `play`. Only a
//!   line that redirects its output is skipped.
//! - A `console` block is a command and its output, which `INSTA_UPDATE=always` rewrites.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::Folder;
use crate::{files_in, repository};

const FENCE: &str = "```";

/// The name and contents of each file that the docs take their reader to have from another program.
const READERS_FILES: [(&str, &[u8]); 5] = [
    ("art/ship.png", include_bytes!("../../examples/spaceship/ship.png")),
    ("art/ship.tsx", include_bytes!("../../examples/spaceship/ship.tsx")),
    ("fractint.l", b"Dragon {\n  Angle 8\n  Axiom FX\n  F=\n  X=-FX++FY-\n  Y=+FX--FY+\n}\n"),
    ("Model.xml", include_bytes!("../samples/model.xml")),
    ("sums.bnf", b"<e> ::= <e><op><e> | (<e><op><e>) | <v>\n<op> ::= + | - | * | /\n<v> ::= X\n"),
];

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in("docs");
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(repository().join("README.md"));
    pages
}

/// Prose and code blocks by turns, without their fences. A map may have three backticks in it, but not
/// at the start of a line.
fn split_at_fences(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (line_end, _) in text.match_indices("\n```") {
        let fence = line_end + 1;
        parts.push(&text[start..fence]);
        start = fence + FENCE.len();
    }
    parts.push(&text[start..]);
    parts
}

/// Runs a page's examples, and returns the page as it should read.
fn run_page(text: &str) -> String {
    let folder = Folder::new();
    for (name, contents) in READERS_FILES {
        folder.write(name, contents);
    }
    let mut parts = Vec::new();
    for (index, part) in split_at_fences(text).into_iter().enumerate() {
        let is_block = index % 2 == 1;
        match part.split_once('\n') {
            Some((info, body)) if is_block => {
                parts.push(format!("{info}\n{}", run_block(&folder, info, body)));
            }
            _ => parts.push(part.to_owned()),
        }
    }
    parts.join(FENCE)
}

/// `info` is what follows the opening fence. Returns the body as it should read.
fn run_block(folder: &Folder, info: &str, body: &str) -> String {
    let (language, target) = info.split_once(' ').unwrap_or((info, "example.toml"));
    match language {
        "console" => return run_console(folder, body),
        "sh" => run_script(folder, body),
        "toml" => {
            let name = write_block(folder, target, body);
            check_toml(folder, name);
        }
        _ => {
            write_block(folder, target, body);
        }
    }
    body.to_owned()
}

/// Returns the command, followed by what it prints.
fn run_console(folder: &Folder, body: &str) -> String {
    let line = body.lines().next().unwrap();
    let output = folder.run(line.strip_prefix("$ mossgate ").unwrap());
    format!("{line}\n{}{}", output.stderr, output.stdout)
}

fn run_script(folder: &Folder, script: &str) {
    for line in script.lines() {
        let Some(arguments) = line.strip_prefix("mossgate ") else { continue };
        if arguments.contains(" > ") {
            continue;
        }
        let output = folder.run(&expand_wildcards(folder, &arguments.replace("play ", "generate ")));
        assert_eq!(output.status, 0, "{line}: {}", output.stderr);
    }
}

/// Replaces an argument such as `mine/*.toml` with the files that it matches, as a shell would.
fn expand_wildcards(folder: &Folder, arguments: &str) -> String {
    let mut expanded = Vec::new();
    for word in arguments.split(' ') {
        let Some((parent, suffix)) = word.split_once("/*") else {
            expanded.push(word.to_owned());
            continue;
        };
        for entry in fs::read_dir(folder.path(parent)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if name.ends_with(suffix) {
                expanded.push(format!("{parent}/{name}"));
            }
        }
    }
    expanded.join(" ")
}

/// Writes to the file that `target` names, or adds to it if `target` starts with `+`. Returns its name.
fn write_block<'a>(folder: &Folder, target: &'a str, body: &str) -> &'a str {
    if let Some(name) = target.strip_prefix('+') {
        folder.write(name, folder.read(name) + body);
        return name;
    }
    folder.write(target, body);
    target
}

fn check_toml(folder: &Folder, name: &str) {
    let output = match name {
        "config.toml" => folder.run("config"),
        _ => folder.run(&format!("check {name}")),
    };
    let is_clean = output.status == 0 && !output.stderr.contains("warning");
    assert!(is_clean, "{}\n{}", folder.read(name), output.stderr);
}

#[test]
fn every_example_runs_and_prints_what_is_shown() {
    let may_update = std::env::var("INSTA_UPDATE").is_ok_and(|setting| setting == "always");
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let actual = run_page(&text);
        if actual != text {
            assert!(may_update, "{} should read:\n{actual}", page.display());
            fs::write(page, actual).unwrap();
        }
    }
}

/// The targets of a page's links, other than those to the web.
fn local_links(text: &str) -> Vec<String> {
    let prose: String = split_at_fences(text).into_iter().step_by(2).collect();
    let targets = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    targets.filter(|target| !target.starts_with("http")).map(str::to_owned).collect()
}

/// What follows the `#` in a link to a heading.
fn anchor_of(heading: &str) -> String {
    let mut anchor = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    anchor.retain(|letter| letter.is_alphanumeric() || letter == '-');
    anchor
}

fn has_anchor(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap();
    text.lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        for link in local_links(&fs::read_to_string(&page).unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            assert!(anchor.is_empty() || has_anchor(&target, anchor), "{}: {link}", page.display());
        }
    }
}
