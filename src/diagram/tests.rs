use super::model::{Caption, DiagramNode};
use super::*;
use crate::base::geometry::{Pos, Rect};
use crate::base::random::Rng;
use crate::formats::Format;
use crate::grammar::graph::EdgeKind;
use crate::level::Level;
use crate::level::entity::Entity;
use crate::recipe::{Artifact, Recipe};

const FORMS: [BoxForm; 2] = [BoxForm::Framed, BoxForm::Compact];

fn options(form: BoxForm, width: i32) -> DiagramOptions {
    DiagramOptions { form, heading: Heading::Across, width, height: 0 }
}

fn level(recipe: &str, seed: u64) -> Level {
    match Recipe::builtin(recipe).unwrap().generate(&seed.into()).unwrap() {
        Artifact::Dungeon(level) => *level,
        _ => panic!("{recipe} makes no dungeon"),
    }
}

fn diagram_of(level: &Level) -> Diagram {
    LevelDiagram::new(level, &|_: &Entity| EntityMark { glyph: 'k', hue: None, shade: None }).diagram
}

/// Each node's task is its index.
fn graph(labels: &[&str], edges: &[(usize, usize)]) -> Diagram {
    let node = |(index, label)| DiagramNode { captions: vec![Caption::of_task(label, index)], hue: None };
    Diagram {
        nodes: labels.iter().copied().enumerate().map(node).collect(),
        edges: edges.iter().map(|&(from, to)| DiagramEdge::of_kind(from, to, EdgeKind::Follows)).collect(),
        ..Diagram::default()
    }
}

/// Boxes lie apart, and each line runs unbroken between its own two ends and through no box.
fn assert_sound(diagram: &Diagram, layout: &DiagramLayout) {
    let picture = layout.lines(diagram).join("\n");
    let page = Rect { min: Pos::default(), max: layout.size };
    for (index, area) in layout.boxes.iter().enumerate() {
        assert_eq!(page.union(*area), page, "{picture}");
        assert!(layout.boxes[..index].iter().all(|other| !other.overlaps(*area)), "{picture}");
    }
    for (edge, path) in diagram.edges.iter().zip(&layout.paths) {
        let Some(EdgePath { cells, .. }) = path else { continue };
        let [first, between @ .., last] = &cells[..] else { panic!("{picture}") };
        let target = match edge.to {
            EdgeTarget::Node(node) => layout.boxes[node],
            EdgeTarget::Gate(way) => layout.paths[way].as_ref().unwrap().badges.unwrap().0,
        };
        assert!(layout.boxes[edge.from].contains(*first) && target.contains(*last), "{picture}");
        assert!(cells.windows(2).all(|pair| pair[0].distance(pair[1]) == 1), "{picture}");
        assert!(between.iter().all(|&at| layout.boxes.iter().all(|area| !area.contains(at))), "{picture}");
    }
}

#[test]
fn every_way_of_a_level_is_drawn_and_fits_the_width() {
    for recipe in ["temple", "cyclic", "keep", "caves", "ascent"] {
        for seed in 0..3 {
            let diagram = diagram_of(&level(recipe, seed));
            for (form, width, height) in [(BoxForm::Framed, 100, 0), (BoxForm::Compact, 52, 99)] {
                let layout = DiagramLayout::new(&diagram, DiagramOptions { height, ..options(form, width) });
                assert_sound(&diagram, &layout);
                let mut edges = diagram.edges.iter().zip(&layout.paths);
                let has_all = edges.all(|(edge, path)| path.is_some() || edge.kind == LineKind::Dashed);
                let picture = layout.lines(&diagram).join("\n");
                assert!(has_all && layout.size.x <= width, "{recipe} {seed}\n{picture}");
            }
        }
    }
}

#[test]
fn a_loop_is_a_ring() {
    let diagram = graph(&["a", "b", "c", "d"], &[(0, 1), (1, 2), (2, 3), (3, 0)]);
    let layout = DiagramLayout::new(&diagram, options(BoxForm::Framed, 80));
    assert!(layout.paths.iter().all(|path| path.as_ref().unwrap().corners().len() == 2), "no line bends");
}

#[test]
fn odd_graphs_are_laid_out_at_any_width() {
    let long = "x".repeat(300);
    let all_pairs: Vec<_> = (0..6).flat_map(|from| (0..6).map(move |to| (from, to))).collect();
    let star: Vec<_> = (1..30).map(|leaf| (0, leaf)).collect();
    let mut graphs = vec![
        graph(&[], &[]),
        graph(&[""], &[(0, 0)]),
        graph(&["鍵と扉", &long, "\x1b[2J", "e\u{301}"], &[(0, 1), (0, 1), (1, 0)]),
        graph(&["n"; 6], &all_pairs),
        graph(&["n"; 30], &star),
    ];
    let mut rng = Rng::new(1);
    for count in 2..10 {
        let edges: Vec<_> = (0..count).map(|_| (rng.below(count), rng.below(count))).collect();
        graphs.push(graph(&vec!["node"; count], &edges));
    }
    for diagram in &graphs {
        for (form, width) in FORMS.into_iter().flat_map(|form| [(form, 0), (form, 60)]) {
            let layout = DiagramLayout::new(diagram, options(form, width));
            assert_sound(diagram, &layout);
            assert!(!layout.lines(diagram).concat().contains('\x1b'));
        }
    }
}

#[test]
#[cfg(feature = "app")]
fn nodes_keep_their_places_while_a_graph_grows() {
    let finished = graph(&["entrance", "goal", "lock", "key"], &[(0, 2), (2, 1), (0, 3)]);
    let early = graph(&["S", "goal"], &[(0, 1)]);
    let mut with_passing_node = graph(&["entrance", "goal", "T"], &[(0, 2), (2, 1)]);
    with_passing_node.nodes[2].captions[0].task = Some(9);
    for form in FORMS {
        let [early, middle, last] = [&early, &with_passing_node, &finished].map(|diagram| {
            let layout = DiagramLayout::growing_into(diagram, &finished, options(form, 60));
            assert_sound(diagram, &layout);
            layout.boxes
        });
        assert_eq!([&early[..], &middle[..2]], [&last[..2]; 2]);
    }
}

#[test]
fn in_caves_only_a_task_that_gives_something_is_marked_with_it() {
    let mut shared_rooms = 0;
    for seed in 0..6 {
        for node in diagram_of(&level("caves", seed)).nodes {
            for caption in &node.captions {
                let gives = ["key", "guardian", "lever"].contains(&caption.text.as_str());
                assert_eq!(caption.badges.len(), usize::from(gives), "{} in seed {seed}", caption.text);
            }
            let has_monster = node.captions.iter().any(|caption| caption.text == "monster");
            let has_item = node.captions.iter().any(|caption| !caption.badges.is_empty());
            shared_rooms += usize::from(has_monster && has_item);
        }
    }
    assert!(shared_rooms > 0, "no monster shares a cave with a key");
}

#[test]
fn a_mission_is_exported_as_text_and_as_images() {
    let artifact = Artifact::from(level("cyclic", 1));
    let text = |format| String::from_utf8(artifact.export_mission(format).unwrap()).unwrap();
    insta::assert_snapshot!("cyclic", text(Format::Ascii));
    let svg = text(Format::Svg);
    assert!(svg.contains(">entrance<") && svg.contains(">one way<") && svg.trim_end().ends_with("</svg>"));
    assert!(artifact.export_mission(Format::Png).unwrap().starts_with(b"\x89PNG"));
    assert!(artifact.export_mission(Format::Tmx).unwrap_err().message().contains("cannot hold a mission"));
}

#[test]
fn a_ford_has_a_lock_and_a_line_from_its_item() {
    let mut recipe = Recipe::builtin("ruins").unwrap();
    recipe.set("theme", "lake").unwrap();
    let level = recipe.generate(&1.into()).unwrap().into_dungeon().unwrap();
    let parts = LevelDiagram::new(&level, &|_: &Entity| EntityMark { glyph: 'k', hue: None, shade: None });
    let edges = &parts.diagram.edges;
    let gives_flippers =
        |entity: &&Entity| entity.kind.gives().is_some_and(|item| item.as_str() == "flippers");
    let flippers = level.entities.iter().find(gives_flippers).unwrap();
    let giver = parts.node_of(flippers.room.as_ref().unwrap()).unwrap();

    let is_ford = |&way: &usize| parts.sites[way].ford.is_some();
    let fords: Vec<usize> = (0..edges.len()).filter(is_ford).collect();
    assert!(!fords.is_empty());
    for ford in fords {
        assert!(edges[ford].badges.iter().any(|badge| badge.kind == BadgeKind::Lock));
        assert!(edges.iter().any(|edge| edge.from == giver && edge.to == EdgeTarget::Gate(ford)));
    }
}
