//! DOT means what Graphviz says it means: by examples, and by difference with `dot` and `gvpr`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::process::Command;
use std::{env, fs};

use mossgate::{Format, Level, Recipe, Verdict};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{dungeon, export, items, parse_json, recipe, repository, sweep};

fn import(dot: &str) -> (Level, Vec<String>) {
    let (recipe, warnings) = Recipe::import("a.dot", dot).unwrap_or_else(|error| panic!("{dot}\n{error}"));
    (dungeon(&recipe, 1), warnings)
}

fn case(name: &str) -> (Level, Vec<String>) {
    import(&fs::read_to_string(repository().join(format!("tests/graphs/{name}.dot"))).unwrap())
}

/// A line for each thing in a room and each way between two, in no order that the file could bear on.
fn meaning(level: &Level) -> Vec<String> {
    let json = parse_json(&export(level, Format::Json));
    let tasks = items(&json["mission"]["nodes"]);
    let mut lines = Vec::new();
    for task in tasks {
        let words = ["room", "label", "item", "room_name"].map(|field| task[field].as_str());
        lines.push(words.into_iter().flatten().collect::<Vec<_>>().join(" "));
    }
    for edge in items(&json["mission"]["edges"]).iter().filter(|edge| edge["kind"] != "contains") {
        let mut ends = ["from", "to"].map(|end| edge[end].as_str().unwrap());
        let is_one_way = !edge["valve"].is_null();
        if !is_one_way {
            ends.sort_unstable();
        }
        let mut line = ends.join(if is_one_way { ">" } else { "-" });
        for gate in ["needs", "spends", "barrier", "secret", "window"] {
            if !edge[gate].is_null() {
                line += &format!(" {}", edge[gate].as_str().unwrap_or(gate));
            }
        }
        lines.push(line);
    }
    lines.sort();
    lines
}

#[test]
fn the_sample_graphs_get_their_verdicts() {
    for (name, verdict, warning) in [
        ("dir-forward", Verdict::Softlock, None),
        ("strict", Verdict::Unwinnable, None),
        ("xlabel", Verdict::Unwinnable, None),
        ("invis", Verdict::Unwinnable, None),
        ("case", Verdict::Unwinnable, None),
        ("default-label", Verdict::Playable, None),
        ("node-list", Verdict::Playable, None),
        ("compass", Verdict::Playable, None),
        ("names", Verdict::Playable, None),
        ("long-tooltip", Verdict::Playable, None),
        ("legend", Verdict::Playable, Some("a node with no edges was left out: note")),
    ] {
        let (level, warnings) = case(name);
        assert_eq!(level.prove().verdict, verdict, "{name}");
        assert_eq!(warnings.len(), warning.iter().len(), "{name}: {warnings:?}");
        assert!(warnings.concat().contains(warning.unwrap_or_default()), "{name}: {warnings:?}");
    }
    let meaning_of = |name| meaning(&case(name).0).join("; ");
    assert!(meaning_of("default-label").contains("start entrance"));
    assert!(meaning_of("names").contains("hall boss Boss Room;"));
    assert_eq!(meaning_of("node-list"), "a entrance; a-b; a-c; b monster; b-d; c monster; c-d; d goal");
    assert!(case("case").0.prove().reason.unwrap().ends_with("did you mean `red`?"));
}

/// Each graph has the rooms `start`, `goal` and `a`, and its meaning has the line that is given.
const READINGS: [(&str, &str); 30] = [
    ("graph { start -- a [dir=back]", "a>start"),
    ("digraph { a -> start [dir=both, arrowhead=none]", "start>a"),
    ("digraph { arcs=\"one-way\"; start -> a [arrowhead=none]", "a-start"),
    ("digraph { start -> a; start -> z [dir=both]", "start>a"),
    ("digraph { start -> a; { arcs=\"one-way\" }", "a-start"),
    ("digraph { start -> a [label=\"one-way\"]; a -> start", "a-start"),
    ("strict graph { start -- a; a -- start [dir=forward]", "start>a"),
    ("strict graph { start -- a; edge [label=secret]; start -- a", "a-start"),
    ("graph { start -- a [key=1, label=secret]; a -- start [key=1, label=lock]", "a-start key"),
    ("graph { subgraph s { node [label=trap] } subgraph s { a } start -- subgraph s {}", "a trap"),
    ("graph { start -- a; node [label=trap]; a", "a room"),
    ("graph { start -- a [headlabel=\"small lock\", xlabel=\"small lock\"]", "a-start small key"),
    ("graph { start -- a [label=\"lock \\H\"]", "a-start a"),
    (
        "graph { start -- a [label=<lock <b>red</b>\n &amp; <!-- <x> -->gold<br/>secret>]",
        "a-start red & gold secret",
    ),
    ("graph { start -- a; a [label=<<table><tr><td>Den</td><td>trap</td></tr></table>>]", "a trap Den"),
    ("graph { start -- a; a [shape=record, label=\"{<top> Den|key red}\"]", "a key red Den"),
    ("graph { start -- a -- b; b [label=\"\\N\\ntrap\"]", "b trap"),
    ("graph { start -- a; a [label=\"Great  Hall\", xlabel=trap]", "a trap Great Hall"),
    ("graph { start -- a; start [label=\"The Gate\"]", "start entrance The Gate"),
    ("graph { start -- a -- \"x\\ny\" -- \"x\\ly\"", "a-x y"),
    ("graph { start -- a; a [label=\"Guardian Statue\"]", "a guardian Guardian Statue"),
    ("graph { start -- a [label=\"lock Crown\"]; a [label=\"Boss Crown\"]", "a boss Crown"),
    ("graph { start -- a; a [label=\"boss crown\"]", "a boss crown"),
    ("graph { start -- a [label=S]; a -- z [label=E]", "a-start"),
    ("graph { start -- a [taillabel=s, headlabel=n]", "a-start"),
    ("graph { start -- z -- a; start -- a [label=s]", "a-start window"),
    ("graph { start -- z [label=b]; z -- a [label=e]; start -- a [label=s]", "a-start window"),
    ("graph { start -- x -- a; x [style=invis]", "a-x"),
    ("graph { x [label=start]; start -- a", "start entrance"),
    ("graph { subgraph cluster_0 { label=Legend; x [label=start]; x -- y } start -- a", "start entrance"),
];

#[test]
fn the_language_and_the_attributes_are_read_as_graphviz_draws_them() {
    for (opening, line) in READINGS {
        let sign = if opening.contains("digraph") { "->" } else { "--" };
        let lines = meaning(&import(&format!("{opening}; start {sign} goal }}")).0);
        assert!(lines.iter().any(|found| found == line), "{opening}: no `{line}` in {lines:?}");
    }
}

#[test]
fn what_may_not_be_meant_is_warned_of_once() {
    for (statements, warning) in [
        ("start -> a -> b", "Graphviz would refuse this sign"),
        ("start -- 1a -- 1b", "Graphviz would split it"),
        ("start -- a; { a } [label=trap]", "apply to nothing"),
        ("start -- a -- b [dir=backward]", "this `dir` is unknown"),
        ("start -- goal [style=\"bold,invis\", label=secret]", "is invisible"),
        ("start -- a [label=\"lok red\"]; a [label=Pantry]", "did you mean `lock red`?"),
        ("x; y; z [style=invis]", "2 nodes with no edges were left out: x, y"),
    ] {
        let (_, warnings) = import(&format!("graph {{ start -- goal; {statements} }}"));
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{statements}: {warnings:?}");
    }
}

#[test]
fn an_ordinary_map_keeps_its_names_with_one_warning() {
    let rooms: String = (0..20)
        .map(|room| format!("{room} [label=\"Cellar {room}\"] {room} -- {} [label=NE]\n", room + 1))
        .collect();
    let (level, warnings) = import(&format!("graph {{ start -- 0; {rooms} 20 -- goal }}"));
    assert!(warnings.len() == 1 && warnings[0].contains("`Cellar 7` and 12 more"), "{warnings:?}");
    let written = export(&level, Format::Dot);
    assert!(written.contains(r#""room_name"="Cellar 19""#) && written.contains(r#""link_name"="NE""#));
}

#[test]
fn text_that_defaults_multiply_is_bounded() {
    let nodes: String = (0..100).map(|node| format!("{node} ")).collect();
    let dot = format!("graph {{ edge [label=\"{}\"] {{{nodes}}} -- {{{nodes}}} }}", "k,".repeat(1000));
    let error = Recipe::import("a.dot", dot).map(|_| ()).unwrap_err();
    assert!(error.message().contains("with defaults filled in"), "{}", error.message());
}

const NODE_ATTRIBUTES: [&str; 8] = [
    "label=monster",
    r#"label="key red\ltreasure""#,
    r#"label="\N""#,
    r#"label="small " + "key""#,
    "label=<<b>boss</b> crown<br/>trap>",
    r#"label="The \"Old\" Hall""#,
    "xlabel=potion",
    "color=red",
];
const ARC_ATTRIBUTES: [&str; 12] = [
    r#"label="lock red""#,
    r#"label="small lock, secret""#,
    r#"label="lock \T""#,
    r#"label="""#,
    r#"label="one-way""#,
    r#"xlabel="lock crown""#,
    "dir=forward",
    "dir=back",
    "dir=both",
    "dir=none",
    "arrowhead=none",
    "style=invis",
];
/// Four nodes, since a graph that is not planar is slow to lay out.
const NODE_NAMES: [&str; 7] = ["é", "\"é\"", "<é>", "b:n", "b:p:sw", "-1.5", "\"far room\""];

/// Writes a random graph that uses every rule of the language.
struct GraphWriter {
    rng: Pcg64Mcg,
    sign: &'static str,
}

impl GraphWriter {
    fn graph(seed: u64) -> String {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let (keyword, sign) = if rng.random_bool(0.5) { ("digraph", " -> ") } else { ("Graph", " -- ") };
        let mut writer = Self { rng, sign };
        let strict = writer.pick(&["", "strict "]);
        let body = writer.statements(5, 0);
        // This joins every node to the start, unless `strict` merges it with an arc that is invisible.
        let spine = ["start", "é", "b", "-1.5", "\"far room\"", "goal"].join(sign);
        // `dot` routes edges even for `-Tcanon`, and gives up on some, unless there are no splines.
        format!("{strict}{keyword} {{ splines=none; start; goal\n{body} {spine} [style=solid]\n}}\n")
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.random_range(0..choices.len())]
    }

    fn statements(&mut self, count: usize, depth: usize) -> String {
        let mut text = String::new();
        for _ in 0..count {
            text += &match self.rng.random_range(0..8) {
                0 => format!("node [{}]", self.pick(&NODE_ATTRIBUTES)),
                1 => format!("EDGE [{}]", self.pick(&ARC_ATTRIBUTES)),
                2 | 3 => self.group(depth) + &self.attributes(&NODE_ATTRIBUTES),
                _ => {
                    [self.group(depth), self.group(depth + 1)].join(self.sign)
                        + &self.attributes(&ARC_ATTRIBUTES)
                }
            };
            text += self.pick(&[";", "\n", " /* } */ ", " // {\n"]);
        }
        text
    }

    fn group(&mut self, depth: usize) -> String {
        match self.rng.random_range(0..6) {
            0 | 1 if depth < 2 => {
                let opening = self.pick(&["", "subgraph", "subgraph one", "subgraph cluster_two"]);
                format!("{opening} {{ {} }}", self.statements(2, depth + 1))
            }
            2 => [self.pick(&NODE_NAMES), self.pick(&NODE_NAMES)].join(", "),
            _ => self.pick(&NODE_NAMES).to_owned(),
        }
    }

    fn attributes(&mut self, choices: &[&'static str]) -> String {
        let chosen: Vec<&str> = (0..self.rng.random_range(0..3)).map(|_| self.pick(choices)).collect();
        format!(" [{}]", chosen.join(self.pick(&[",", ";", " ", "]["])))
    }
}

/// Has `gvpr` write each graph with a line for each node and arc, and no lists, subgraphs or defaults.
const FLATTEN: &str = r#"
BEGIN {
  void show(obj_t thing, string key) {
    string value = hasAttr(thing, key) ? aget(thing, key) : "";
    if (value != "") printf(" [%s='%s']", key, value);
  }
}
BEG_G { printf("%s {\n", isDirect($G) ? "digraph" : "graph"); }
N { printf("'%s'", $.name); show($, "label"); show($, "xlabel"); printf("\n"); }
E {
  printf("'%s' %s '%s'", $.tail.name, isDirect($G) ? "->" : "--", $.head.name);
  show($, "label"); show($, "xlabel"); show($, "dir"); show($, "arrowhead"); show($, "style"); printf("\n");
}
END_G { printf("}\n"); }"#;

/// Whether Graphviz is missing. That is a failure where `MOSSGATE_NEED_GRAPHVIZ` is set.
fn is_skipped() -> bool {
    let is_missing = ["dot", "gvpr"].iter().any(|program| Command::new(program).arg("-V").output().is_err());
    if is_missing {
        assert!(env::var_os("MOSSGATE_NEED_GRAPHVIZ").is_none(), "Graphviz is not installed");
        // The test harness would hide `eprintln!`.
        io::stderr().write_all(b"skipped: a comparison with Graphviz, which is not installed\n").unwrap();
    }
    is_missing
}

/// Pipes a graph through a Graphviz program. One at a time, since `dot` 2.43 can crash on a file of several.
fn graphviz(program: &str, argument: &str, graph: &str) -> String {
    let output = assert_cmd::Command::new(program).arg(argument).write_stdin(graph).output().unwrap();
    assert!(output.status.success(), "{program}: {}\n{graph}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The quoting is done here, since `gvpr`'s own takes plain text for HTML at random.
fn flatten(graph: &str) -> String {
    let quoted = graphviz("gvpr", FLATTEN, graph).replace('"', "\\\"").replace('\'', "\"");
    let with_html = quoted.replace("\"<b>", "<<b>").replace("<br/>trap\"", "<br/>trap>");
    // `dot` spells out the default label.
    with_html.replace(r#" [label="\N"]"#, "")
}

#[test]
fn random_graphs_mean_what_they_do_to_graphviz() {
    if is_skipped() {
        return;
    }
    let graphs = sweep() / 5;
    let read = |dot: &str| meaning(&import(dot).0);
    let mut changed_by_graphviz = 0;
    for seed in 0..graphs {
        let graph = GraphWriter::graph(seed);
        let flat = flatten(&graph);
        let mut expected = read(&graph);
        assert_eq!(read(&flat), expected, "seed {seed}:\n{graph}\n{flat}");

        let canonical = graphviz("dot", "-Tcanon", &graph);
        let flat_canonical = flatten(&canonical);
        // Graphviz's writer misplaces some defaults, so that by `gvpr`'s own account it writes another graph.
        if BTreeSet::from_iter(flat.lines()) != BTreeSet::from_iter(flat_canonical.lines()) {
            changed_by_graphviz += 1;
            expected = read(&flat_canonical);
        }
        assert_eq!(read(&canonical), expected, "seed {seed}:\n{graph}\n{canonical}");
    }
    eprintln!("`dot -Tcanon` changed {changed_by_graphviz} of {graphs} graphs");
    assert!(changed_by_graphviz * 2 < graphs, "{changed_by_graphviz} of {graphs}");
}

#[test]
fn our_own_dot_survives_being_laid_out_by_graphviz() {
    if is_skipped() {
        return;
    }
    let written = export(&dungeon(&recipe("keep", &[]), 4), Format::Dot);
    let (level, warnings) = import(&graphviz("dot", "-Txdot", &written));
    assert_eq!(warnings, [""; 0]);
    // Graphviz sorts the attributes.
    let parts = |line: &str| line.trim_end_matches("];").split(", ").map(str::to_owned).collect();
    let statements = |dot: &str| dot.lines().map(parts).collect::<BTreeSet<BTreeSet<String>>>();
    assert_eq!(statements(&export(&level, Format::Dot)), statements(&written));
}
