//! The examples in the README and the docs, run in order in a folder for each page.
//!
//! - A block marked `toml NAME` is written to that file, and one marked `toml +NAME` is added to it.
//! - Every `toml` block must then pass `check` with no warning.
//! - The `mossgate` lines of an `sh` block must succeed, with `generate` standing in for `play`.
//! - A `console` block is a command and its output, which `INSTA_UPDATE=always` rewrites.

use std::fs;
use std::path::{Path, PathBuf};

use crate::commands::Folder;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// Prose and blocks by turns. A map may have three backticks in it, but not at the start of a line.
fn parts(text: &str) -> Vec<&str> {
    let fences: Vec<usize> = text.match_indices("\n```").map(|(at, _)| at + 1).collect();
    let starts = [0].into_iter().chain(fences.iter().map(|at| at + 3));
    starts.zip(fences.iter().copied().chain([text.len()])).map(|(start, end)| &text[start..end]).collect()
}

/// The block as it should read.
fn run(folder: &Folder, info: &str, body: &str) -> String {
    let (language, name) = info.split_once(' ').unwrap_or((info, "example.toml"));
    let path = folder.0.path().join(name.trim_start_matches('+'));
    let before = if name.starts_with('+') { fs::read_to_string(&path).unwrap() } else { String::new() };
    match language {
        "console" => {
            let line = body.lines().next().unwrap();
            let (_, output, said) = folder.run(line.strip_prefix("$ mossgate ").unwrap());
            return format!("{line}\n{said}{output}");
        }
        "sh" => {
            for line in body
                .lines()
                .filter_map(|line| line.strip_prefix("mossgate "))
                .filter(|line| !line.contains(" > "))
            {
                let (status, _, said) = folder.run(&line.replace("play ", "generate "));
                assert!(status == 0 || said.contains("cannot read"), "{line}: {said}");
            }
        }
        _ => fs::write(&path, before + body).unwrap(),
    }
    if language == "toml" {
        let (status, _, said) = folder.run(&if name == "config.toml" {
            "config".to_owned()
        } else {
            format!("check {}", name.trim_start_matches('+'))
        });
        assert!(status == 0 && !said.contains("warning"), "{body}\n{said}");
    }
    body.to_owned()
}

#[test]
fn every_example_runs_and_prints_what_is_shown() {
    for page in pages() {
        let (folder, text) = (Folder::new(), fs::read_to_string(&page).unwrap().replace("\r\n", "\n"));
        let part = |(index, part): (usize, &str)| match part.split_once('\n') {
            Some((info, body)) if index % 2 == 1 => format!("{info}\n{}", run(&folder, info, body)),
            _ => part.to_owned(),
        };
        let actual = parts(&text).into_iter().enumerate().map(part).collect::<Vec<_>>().join("```");
        if actual != text {
            assert!(
                std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always"),
                "{} should read:\n{actual}",
                page.display()
            );
            fs::write(page, actual).unwrap();
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-")
            .replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = parts(&text).into_iter().step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.starts_with("http"))
        {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_place = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == place)
            };
            assert!(target.exists() && (place.is_empty() || has_place()), "{}: {link}", page.display());
        }
    }
}
