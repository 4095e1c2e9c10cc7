//! Files as people and their editors save them, files past every limit, and saves that fail.

use std::fs;
use std::path::Path;

use crate::files_in;
use crate::folder::Folder;

/// The text of a file in the repository, whatever line ends the checkout has.
fn read_with_unix_line_ends(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace('\r', "")
}

/// The bytes that various editors would save for `text`, each after a description.
fn ways_of_saving(text: &str) -> [(&'static str, Vec<u8>); 8] {
    let with_mark = format!("\u{feff}{text}");
    [
        ("a byte-order mark", with_mark.clone().into_bytes()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("UTF-16, little end first", with_mark.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 with no mark", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", text.chars().map(|letter| letter as u8).collect()),
        ("trailing spaces", text.replace('\n', " \t\n").into_bytes()),
        ("blank lines", format!("\n\n{text}\n \n").into_bytes()),
        ("no last line end", text.trim_end().into()),
    ]
}

#[test]
fn every_format_reads_the_same_however_it_is_saved() {
    let folder = Folder::new();
    let convert = |extension: &str, bytes: &[u8]| {
        let name = format!("dépôt 2/é a.{extension}");
        folder.write(&name, bytes);
        folder.run(&format!("generate '{name}' --seed 1 --format json"))
    };
    for sample in files_in("tests/samples") {
        let text = read_with_unix_line_ends(&sample);
        let extension = sample.extension().unwrap().to_str().unwrap();
        let expected = convert(extension, text.as_bytes());
        assert!(expected.status < 2, "{sample:?}: {expected:?}");
        assert!(expected.stdout.starts_with('{'), "{sample:?}: {expected:?}");

        for (description, bytes) in ways_of_saving(&text) {
            assert_eq!(convert(extension, &bytes), expected, "{sample:?} with {description}");
        }
        assert_eq!(convert(&extension.to_uppercase(), text.as_bytes()), expected, "{sample:?}");
        let piped = folder.run_with("generate - --seed 1 --format json", &text);
        assert_eq!(piped.stdout, expected.stdout.replace("é a", "stdin"), "{sample:?}");
    }
}

/// A file's name, its text, and words that its refusal must hold.
type OversizedFile = (&'static str, String, &'static str);

/// Far more of `text` than any limit on depth or length allows.
fn many(text: &str) -> String {
    text.repeat(20_000)
}

fn recipe_of_one_step(keys: &str) -> String {
    format!("format = 1\n[[step]]\n{keys}")
}

fn documents_past_limits() -> Vec<OversizedFile> {
    let keys: String = (0..3000).map(|number| format!("k{number} = 1\n")).collect();
    vec![
        ("a.toml", " ".repeat(33 << 20), "bytes in a file"),
        ("a.toml", format!("a = [{}]", "0,".repeat(1_100_000)), "words, strings and signs"),
        ("a.toml", keys, "keys in a table"),
        ("a.toml", format!("a = {}", many("[")), "levels of nesting"),
        ("a.toml", format!("a = {}", many("{a=")), "levels of nesting"),
        ("a.toml", format!("{}a = 1", many("a.")), "levels of nesting"),
        ("a.json", many("{\"a\":["), "levels of nesting"),
        ("a.xml", many("<a>"), "levels of nesting"),
        ("a.xml", "<a><?x </a> ?><![CDATA[</a></a>]]>".repeat(5000), "levels of nesting"),
        ("a.dot", format!("graph {}", many("{")), "levels of nesting"),
        ("a.toml", "format = 3\nanything = 1".to_owned(), "newer than this mossgate"),
        ("a.json", r#"{"format": 3, "kind": "palace"}"#.to_owned(), "newer than this mossgate"),
    ]
}

fn recipes_past_limits() -> Vec<OversizedFile> {
    let steps = [
        (format!("use = 'canvas'\nheight = 1\nwidth = '{}'", many("-")), "terms and brackets"),
        ("use = 'canvas'\nwidth = 5000\nheight = 1".to_owned(), "from 1 to 4096"),
        ("use = 'graph'\naxiom = 'S'\nrules.more = '1:S => 1 -> S'".to_owned(), "5000 nodes"),
        (format!("use = 'string'\naxiom = 'S'\nrules.more = 'S => {}'", "S ".repeat(9000)), "100000 symbols"),
        (
            "use = 'lsystem'\naxiom = 'F'\nrules = 'F -> FF'\ndepth = 99".to_owned(),
            "the largest depth that fits is 26",
        ),
        (format!("use = 'string'\naxiom = '{}'", many("S ")), "bytes in a rule"),
        (format!("use = 'string'\ninclude = [{}]", many("'tasks',")), "parts included"),
    ];
    let long_parameter = format!("params.a = '{}'\n", many("a"));
    let many_uses = recipe_of_one_step(&format!("use = 'string'\naxiom = [{}]", many("'$a',")));
    let mut files = vec![
        ("a.toml", long_parameter + &many_uses, "parameters filled in"),
        ("a.toml", format!("format = 1\n{}", "[[step]]\nuse = 'stock'\n".repeat(201)), "steps in a recipe"),
    ];
    files.extend(steps.map(|(keys, limit)| ("a.toml", recipe_of_one_step(&keys), limit)));
    files
}

fn maps_past_limits() -> Vec<OversizedFile> {
    let row_of_doors = "...+".repeat(1000) + "\n";
    vec![
        ("a.txt", format!("@>\n{}", row_of_doors.repeat(201)), "entities in a level"),
        ("a.txt", format!("@>\n{}", many(".\n")), "tiles on a side"),
        ("a.txt", format!("@{}>", ".".repeat(5000)), "tiles on a side"),
    ]
}

#[test]
fn a_file_past_a_limit_is_refused_by_name() {
    let groups = [documents_past_limits(), recipes_past_limits(), maps_past_limits()];
    for (name, text, limit) in groups.into_iter().flatten() {
        let folder = Folder::new();
        folder.write(name, text);
        let output = folder.run(&format!("generate {name} --seed 1"));
        output.assert_refused(limit);
        assert!(output.stderr.len() < 2000, "{limit}: {:.2000}", output.stderr);
    }
}

/// A limit on the size of files stands in for a full disk. If its signal is not ignored, it kills.
#[cfg(unix)]
#[test]
fn a_save_that_fails_or_is_killed_leaves_the_earlier_file() {
    use std::os::unix::fs::PermissionsExt;
    use std::process::Command;

    use crate::folder::PROGRAM;

    let folder = Folder::new();
    folder.run("generate temple --seed 1 -o a.json");
    let earlier = folder.read("a.json");
    for (ignore_signal, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let script = format!(
            "{ignore_signal} ulimit -c 0; ulimit -f 2; exec \"$0\" generate temple --seed 2 -o a.json"
        );
        let output =
            Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(folder.root()).output().unwrap();
        assert_eq!(output.status.code(), status);
        assert_eq!(folder.read("a.json"), earlier);
    }

    let read_only = fs::Permissions::from_mode(0o444);
    fs::set_permissions(folder.path("a.json"), read_only).unwrap();
    for target in ["a.json", "a.json/b.json"] {
        folder.run(&format!("generate temple --seed 2 -o {target}")).assert_refused("cannot write");
        assert_eq!(folder.read("a.json"), earlier);
    }
}

/// These files are never changed. A new format gets new ones beside them.
#[test]
fn every_stored_file_opens_whole() {
    let folder = Folder::new();
    for path in files_in("tests/stored") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = read_with_unix_line_ends(&path);
        let (kind, _) = name.split_once('-').unwrap();
        match kind {
            // The app's own tests resume it.
            "run" | "game" => {}
            // The library's tests restore it.
            "walk" => {}
            "settings" => {
                folder.write("config.toml", &text);
                folder.run("config").assert_succeeded();
            }
            // What is written for Tiled changes with the art. What is read from it must not.
            "level" => {
                folder.write(name, &text);
                let output = folder.run(&format!("generate {name} --format json"));
                assert_eq!(output.stderr, "");
                assert_eq!(output.stdout, read_with_unix_line_ends(&path.with_extension("json")), "{name}");
            }
            "recipe" => {
                folder.write(name, &text);
                folder.run(&format!("generate {name} --seed 1")).assert_succeeded();
            }
            _ => {
                folder.write(name, &text);
                let (_, extension) = name.rsplit_once('.').unwrap();
                let output = folder.run(&format!("generate {name} --format {extension}"));
                output.assert_succeeded();
                assert_eq!(output.stdout, text, "{name}");
            }
        }
    }
}
