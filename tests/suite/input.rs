//! Files as people and their editors save them, files past every limit, and saves that fail.

use std::fs;
use std::path::{Path, PathBuf};

use crate::commands::Folder;

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

#[test]
fn every_format_reads_the_same_however_it_is_saved() {
    let folder = Folder::new();
    fs::create_dir(folder.0.path().join("dépôt 2")).unwrap();
    for sample in files_in("tests/samples") {
        let (text, extension) = (
            fs::read_to_string(&sample).unwrap().replace('\r', ""),
            sample.extension().unwrap().to_str().unwrap(),
        );
        let convert = |extension: &str, bytes: &[u8]| {
            let name = format!("dépôt 2/é a.{extension}");
            fs::write(folder.0.path().join(&name), bytes).unwrap();
            folder.run(&format!("generate '{name}' --seed 1 --format json"))
        };
        let (expected, marked) = (convert(extension, text.as_bytes()), format!("\u{feff}{text}"));
        assert!(expected.0 < 2 && expected.1.starts_with('{'), "{sample:?}: {expected:?}");
        let variants = [
            ("a byte-order mark", marked.clone().into_bytes()),
            ("CRLF", text.replace('\n', "\r\n").into_bytes()),
            ("UTF-16, little end first", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16 with no mark", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("Latin-1", text.chars().map(|letter| letter as u8).collect()),
            ("trailing spaces", text.replace('\n', " \t\n").into_bytes()),
            ("blank lines", format!("\n\n{text}\n \n").into_bytes()),
            ("no last line end", text.trim_end().into()),
        ];
        for (how, bytes) in variants {
            assert_eq!(convert(extension, &bytes), expected, "{sample:?} with {how}");
        }
        assert_eq!(convert(&extension.to_uppercase(), text.as_bytes()), expected, "{sample:?}");
        assert_eq!(
            folder.run_with("generate - --seed 1 --format json", &text).1,
            expected.1.replace("é a", "stdin"),
            "{sample:?}"
        );
    }
}

#[test]
fn a_file_past_a_limit_is_refused_by_name() {
    let step = |body: &str| format!("format = 1\n[[step]]\n{body}");
    let deep = |opener: &str| opener.repeat(20_000);
    let keys: String = (0..3000).map(|number| format!("k{number} = 1\n")).collect();
    for (name, text, limit) in [
        ("a.toml", " ".repeat(33 << 20), "bytes in a file"),
        ("a.toml", format!("a = [{}]", "0,".repeat(1_100_000)), "words, strings and signs"),
        ("a.toml", keys, "keys in a table"),
        ("a.toml", format!("a = {}", deep("[")), "levels of nesting"),
        ("a.toml", format!("a = {}", deep("{a=")), "levels of nesting"),
        ("a.toml", format!("{}a = 1", deep("a.")), "levels of nesting"),
        ("a.json", deep("{\"a\":["), "levels of nesting"),
        ("a.xml", deep("<a>"), "levels of nesting"),
        ("a.xml", "<a><?x </a> ?><![CDATA[</a></a>]]>".repeat(5000), "levels of nesting"),
        ("a.dot", format!("graph {}", deep("{")), "levels of nesting"),
        ("a.toml", format!("format = 1\n{}", "[[step]]\nuse = 'stock'\n".repeat(201)), "steps in a recipe"),
        (
            "a.toml",
            step(&format!("use = 'canvas'\nheight = 1\nwidth = '{}'", deep("-"))),
            "terms and brackets",
        ),
        ("a.toml", step("use = 'canvas'\nwidth = 5000\nheight = 1"), "from 1 to 4096"),
        ("a.toml", step("use = 'graph'\naxiom = 'S'\nrules.more = '1:S => 1 -> S'"), "5000 nodes"),
        (
            "a.toml",
            step(&format!("use = 'string'\naxiom = 'S'\nrules.more = 'S => {}'", "S ".repeat(9000))),
            "100000 symbols",
        ),
        (
            "a.toml",
            step("use = 'lsystem'\naxiom = 'F'\nrules = 'F -> FF'\ndepth = 99"),
            "the largest depth that fits is 26",
        ),
        ("a.toml", step(&format!("use = 'string'\naxiom = '{}'", deep("S "))), "bytes in a rule"),
        (
            "a.toml",
            format!("params.a = '{}'\n", deep("a"))
                + &step(&format!("use = 'string'\naxiom = [{}]", deep("'$a',"))),
            "parameters filled in",
        ),
        ("a.toml", step(&format!("use = 'string'\ninclude = [{}]", deep("'tasks',"))), "parts included"),
        ("a.txt", "@>\n".to_owned() + &("...+".repeat(1000) + "\n").repeat(201), "entities in a level"),
        ("a.txt", "@>\n".to_owned() + &deep(".\n"), "tiles on a side"),
        ("a.txt", format!("@{}>", ".".repeat(5000)), "tiles on a side"),
        ("a.toml", "format = 2\nanything = 1".to_owned(), "newer than this mossgate"),
        ("a.json", r#"{"format": 2, "kind": "palace"}"#.to_owned(), "newer than this mossgate"),
    ] {
        let folder = Folder::new();
        fs::write(folder.0.path().join(name), &text).unwrap();
        let (status, _, said) = folder.run(&format!("generate {name} --seed 1"));
        assert!(status == 2 && said.contains(limit) && said.len() < 2000, "{limit}: {status}, {said:.2000}");
    }
}

/// A limit on the size of files stands in for a full disk. If its signal is not ignored, it kills.
#[cfg(unix)]
#[test]
fn a_save_that_fails_or_is_killed_leaves_the_earlier_file() {
    let folder = Folder::new();
    folder.run("generate temple --seed 1 -o a.json");
    let earlier = folder.read("a.json");
    for (prelude, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let line =
            format!("{prelude} ulimit -c 0; ulimit -f 2; exec \"$0\" generate temple --seed 2 -o a.json");
        let output = std::process::Command::new("sh")
            .args(["-c", &line, crate::commands::PROGRAM])
            .current_dir(folder.0.path())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), folder.read("a.json")), (status, earlier.clone()));
    }
    let path = folder.0.path().join("a.json");
    fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
    for target in ["a.json", "a.json/b.json"] {
        let (status, _, said) = folder.run(&format!("generate temple --seed 2 -o {target}"));
        assert!(status == 2 && said.contains("cannot write") && folder.read("a.json") == earlier, "{said}");
    }
}

/// These files are never changed. A new format gets new ones beside them.
#[test]
fn every_stored_file_opens_whole() {
    let folder = Folder::new();
    for path in files_in("tests/stored") {
        let (name, text) = (
            path.file_name().unwrap().to_str().unwrap(),
            fs::read_to_string(&path).unwrap().replace('\r', ""),
        );
        let (kind, extension) = (name.split('-').next().unwrap(), name.rsplit('.').next().unwrap());
        fs::write(folder.0.path().join(if kind == "settings" { "config.toml" } else { name }), &text)
            .unwrap();
        let (status, output, said) = folder.run(&match kind {
            // The app's own tests resume it.
            "run" => continue,
            "settings" => "config".to_owned(),
            "recipe" => format!("generate {name} --seed 1"),
            _ => format!("generate {name} --format {extension}"),
        });
        assert_eq!(status, 0, "{name}: {said}");
        assert!(["settings", "recipe"].contains(&kind) || output == text, "{name}:\n{output}");
    }
}
