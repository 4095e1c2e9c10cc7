//! What is checked beyond the verdict: words that nothing reads, sealed rooms and diagonal leaks.

use mossgate::{Level, Pos, Recipe};

use crate::folder::Folder;
use crate::{dungeon, is_lock, parse_json, recipe, sweep, tiles};

/// A mission laid out in the usual rooms.
fn laid_out(graph_keys: &str, shape_keys: &str) -> String {
    format!(
        "format = 1\n[[step]]\nuse = 'graph'\n{graph_keys}\n\
         [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms']\n{shape_keys}"
    )
}

fn warnings_of(text: &str) -> String {
    let folder = Folder::new();
    folder.write("own.toml", text);
    parse_json(&folder.run("check own.toml --json").stdout)["warnings"].to_string()
}

#[test]
fn a_word_that_nothing_reads_is_reported_with_the_nearest_that_is() {
    for (graph_keys, warning) in [
        (
            "axiom = '1:entrance -> key(item=dash), 1 ->(need=dash) goal'",
            "`need` on an edge; did you mean `needs`?",
        ),
        ("axiom = 'entrance -> monster(regoin=den) -> goal'", "`regoin` on a node; did you mean `region`?"),
        ("axiom = 'entrance ->(slippery) goal'", "`slippery` on an edge, and no entity gets it"),
        (
            "axiom = 'entrance -> goal'\napply = 'mark x2'\nrules.mark = '1:*(!markde) => 1(marked)'",
            "sets `markde`",
        ),
    ] {
        let warnings = warnings_of(&laid_out(graph_keys, ""));
        assert!(warnings.contains(warning), "{warnings}");
    }
    let own_data = laid_out("axiom = 'entrance -> treasure(loot=rare) -> goal'", "");
    assert_eq!(warnings_of(&own_data), "[]");
    assert!(warnings_of(&format!("{own_data}[params]\nsize = 3")).contains("the parameter `size`"));
}

#[test]
fn what_could_not_be_read_back_is_refused() {
    for (axiom, shape_keys, message) in [
        (
            "entrance -> shrine -> goal",
            "tasks.shrine.holds = ['monster', 'key']",
            "`shrine` holds a `key` with no item",
        ),
        ("entrance -> a(id=hall) -> c(id=hall) -> goal", "", "`a` and `c` both have the id `hall`"),
    ] {
        let recipe =
            Recipe::from_toml("own.toml", &laid_out(&format!("axiom = '{axiom}'"), shape_keys)).unwrap();
        let error = recipe.generate(&1.into()).unwrap_err();
        assert!(error.message().contains(message), "{error}");
    }
}

const CENTRED_DOORS: &str = r##"format = 1
[params]
size = 8
[[step]]
use = "graph"
axiom = "entrance -> T -> boss ->> goal"
apply = ["grow x($size - 1)", "gate x2", "hoard x2", "settle *"]
[step.rules]
grow   = "1:T -> 2:boss => 1 -> 3:T -> 2"
gate   = "1:* -> 2:T => 1 -> 2:lock, 1 -> 3:key, 3 ~> 2"
hoard  = "1:T(out<2) => 1 -> 2:treasure"
settle = "1:T => [2] 1:monster | 1:trap"
[[step]]
use = "shape"
include = ["tasks"]
rules.any = "screen"
[step.shapes.screen]
turn = false
map = '''
#####+#####
#.........#
+....*....+
#.........#
#####+#####
'''
"##;

#[test]
fn shortcuts_keep_to_drawn_connectors() {
    let recipe = Recipe::from_toml("own.toml", CENTRED_DOORS).unwrap();
    for seed in 0..20 {
        for at in dungeon(&recipe, seed).links().iter().filter_map(|link| link.at) {
            assert!([(5, 0), (0, 2)].contains(&(at.x % 10, at.y % 4)), "{seed}: {at}");
        }
    }
}

#[test]
fn check_warns_of_a_diagonal_leak_and_can_prove_with_diagonals() {
    let folder = Folder::new();
    let lock = "legend.A = { type = 'door', needs = 'key' }";
    folder.write("leak.toml", format!("format = 1\nkind = 'dungeon'\nmap = ['@A.', '.#.', '#.>']\n{lock}"));
    let straight = folder.run("check leak.toml");
    assert!(
        straight.stdout.contains("unwinnable") && straight.stderr.contains("[0, 1] to [1, 2]"),
        "{straight:?}"
    );
    let diagonal = parse_json(&folder.run("check leak.toml --diagonal --json").stdout);
    assert_eq!((&diagonal["verdict"], &diagonal["solution"]), (&"playable".into(), &"S SE E".into()));
}

/// The tiles that can be reached without passing those that are `shut`.
fn reach(level: &Level, with_diagonals: bool, shut: &[Pos]) -> Vec<Pos> {
    let mut is_open: Vec<bool> = tiles(level).map(|at| level.terrain(at).walkable).collect();
    let index = |at: Pos| (at.y * level.width() + at.x) as usize;
    for &at in shut {
        is_open[index(at)] = false;
    }
    let mut reached = vec![level.start()];
    let mut next = 0;
    while let Some(&at) = reached.get(next) {
        next += 1;
        for (x, y) in (-1..=1).flat_map(|x| (-1..=1).map(move |y| (x, y))) {
            let near = Pos::new(at.x + x, at.y + y);
            let is_on_map = (0..level.width()).contains(&near.x) && (0..level.height()).contains(&near.y);
            if is_on_map && (with_diagonals || x * y == 0) && std::mem::take(&mut is_open[index(near)]) {
                reached.push(near);
            }
        }
    }
    reached
}

#[test]
fn no_open_map_leaks_at_a_corner_or_seals_a_room() {
    for name in ["caves", "outpost"] {
        let recipe = recipe(name, &[]);
        for seed in (0..sweep() / 10).chain([29, 1435]) {
            let level = dungeon(&recipe, seed);
            let locks: Vec<Pos> =
                level.entities().iter().filter(|entity| is_lock(entity)).map(|lock| lock.at).collect();
            assert_eq!(
                reach(&level, true, &locks).len(),
                reach(&level, false, &locks).len(),
                "{name} {seed}"
            );
            let everywhere = reach(&level, false, &[]);
            assert!(level.rooms().iter().all(|room| everywhere.contains(&room.at)), "{name} {seed}");
        }
    }
}

#[test]
fn a_rerolled_layout_is_tried_until_it_meets_the_requirements() {
    let folder = Folder::new();
    for seed in 0..4 {
        let line = format!("generate keep --seed {seed} --format json --require loops>=3");
        let [first, rerolled] = ["", " --layout 1"].map(|reroll| {
            let output = folder.run(&format!("{line}{reroll}"));
            output.assert_succeeded();
            Level::parse("out", &output.stdout).unwrap()
        });
        assert!(rerolled.links().len() + 1 - rerolled.rooms().len() >= 3);
        assert_ne!(rerolled.rooms(), first.rooms());
        assert_eq!(rerolled.mission().unwrap().edges, first.mission().unwrap().edges);
    }
}

#[test]
fn check_warns_of_names_that_nothing_answers_to() {
    let folder = Folder::new();
    folder.write(
        "own.toml",
        "format = 1\n[[step]]\nuse = 'graph'\naxiom = 'entrance(region=den) -> treasure -> goal'\n\
         [[step]]\nuse = 'shape'\ninclude = ['tasks', 'passages', 'rooms']\n\
         regions.den = { palette = 'cave', monsters = ['baer', 'bear'] }\n\
         [[step]]\nuse = 'landmarks'\ncount = 0\nkinds.pool = { at = 'tresure', size = 40, terrain = '~' }",
    );
    let output = folder.run("check own.toml");
    for meant in ["caves", "bear", "treasure"] {
        assert!(format!("{output:?}").contains(&format!("did you mean `{meant}`?")), "{output:?}");
    }
}

#[test]
fn what_would_change_a_result_unseen_is_named() {
    let folder = Folder::new();
    let lock = "format = 1\nkind = 'dungeon'\nmap = ['@R>']\nlegend.R = { type = 'lock', needs = ['red'] }";
    for (command, file, text, message) in [
        ("check", "a.dot", "graph { start -- goal [label=\"barrier red, barrier blue\"] }", "two barriers"),
        ("check", "b.dot", "graph { start -- goal [lable=\"lock red\"] }", "did you mean `label`?"),
        ("check", "c.dot", "digraph { arc=\"one-way\"; start -> goal }", "did you mean `arcs`?"),
        ("check --floor 0", "d.txt", "1,1,1,1\n1,0,10,0\n1,1,1,1", "a tile `10`"),
        ("check", "e.toml", lock, "`needs` has no effect on a `lock`"),
        ("generate", "f.bnf", "<s> ::= (\"x\" | \"y\") \"!\"", "within brackets"),
        ("generate", "g.bnf", "<s> ::= <d> { \",\" <d> }\n<d> ::= 1", "EBNF's repeats"),
        (
            "generate",
            "h.toml",
            "format = 1\nfrom = 'first'\nparams.used = 1\nparams.usde = 2\nrequire.rooms = '>= $used'",
            "did you mean `used`?",
        ),
    ] {
        folder.write(file, text);
        let output = folder.run(&format!("{command} {file}"));
        assert!(output.stderr.contains(message), "{file}: {output:?}");
    }
    folder.write("plain.bnf", "<s> ::= x | y");
    assert!(folder.run("check plain.bnf").stdout.contains("0 warnings"));
}

#[test]
fn a_chain_of_comparisons_holds_only_if_each_does() {
    let step = "{ use = 'lsystem', axiom = 'A(0)A(2)A(5)', rules = ['A(x) : 1 < x <= 3 -> B'], depth = 1 }";
    let recipe = Recipe::from_toml("own.toml", &format!("format = 1\nstep = [{step}]")).unwrap();
    assert_eq!(recipe.generate(&1.into()).unwrap(), mossgate::Artifact::Text("A(0)BA(5)".to_owned()));
}
