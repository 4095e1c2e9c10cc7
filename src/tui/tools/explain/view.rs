//! One moment of a result's making: the steps, the rule, and its match and outcome.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::base::observer::{Preview, PreviewWord};
use crate::base::text::{pluralise, printable};
use crate::level::terrain::{FLOOR, Hue, WALL};
use crate::recipe::story::{Moment, Story};
use crate::tui::settings::Theme;
use crate::tui::widgets::{Viewport, first_shown, inside, panel, wrapped_height};

/// From this width the steps are listed at the side.
const STEPS_FROM_WIDTH: u16 = 100;
const STEPS_WIDTH: u16 = 22;

/// Lists the steps if there is room, and returns the area that is left.
pub fn draw_steps_beside(frame: &mut Frame<'_>, area: Rect, story: &Story, theme: Theme) -> Rect {
    let width = if area.width >= STEPS_FROM_WIDTH { STEPS_WIDTH } else { 0 };
    let [list, main] = Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(area);
    draw_steps(frame, list, story, theme);
    main
}

pub fn draw(frame: &mut Frame<'_>, main: Rect, story: &Story, theme: Theme) {
    let Moment { before, after, .. } = &story.moment;
    let text = caption(story);
    if let Some(Preview::Graph(graph)) = after {
        return super::graph::draw(frame, main, &story.moment, graph, [&title(story), &text], theme);
    }
    let height = wrapped_height(&text, main.width.saturating_sub(2)).clamp(2, 4) + 2;
    let [head, body] = Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(main);
    frame.render_widget(
        Paragraph::new(text).wrap(Wrap { trim: true }).block(panel(&title(story), theme)),
        head,
    );
    let (matched, written) = (theme.solid(Some(Hue::Yellow)), theme.solid(Some(Hue::Green)));
    match (before, after) {
        (Some(Preview::Text(before)), Some(Preview::Text(after))) => {
            let halves = if after.len() > 1 { Layout::horizontal } else { Layout::vertical };
            let [first, second] = halves([Constraint::Fill(1); 2]).areas(body);
            draw_words(frame, first, "Match", before, matched, theme);
            draw_words(frame, second, "Result", after, written, theme);
        }
        (_, Some(Preview::Text(lines))) => draw_words(frame, body, "", lines, written, theme),
        (_, Some(Preview::Grid(tiles))) => {
            draw_grid(frame, body, tiles, &story.moment, [matched, written], theme);
        }
        (_, None | Some(Preview::Graph(_))) => {}
    }
}

/// The moments of a step.
fn frames_of(story: &Story, step: usize) -> std::ops::Range<usize> {
    let first = |step: usize| story.steps.get(step).map_or(story.length, |(_, first)| *first);
    first(step)..first(step + 1)
}

fn title(story: &Story) -> String {
    let (Moment { step, number, .. }, count) = (&story.moment, story.steps.len());
    let (Some((kind, first)), moments) = (story.steps.get(*step), frames_of(story, *step)) else {
        return String::new();
    };
    let attempt =
        if story.retries > 0 { format!(" · attempt {}", story.retries + 1) } else { String::new() };
    format!("Step {} of {count}, {kind} · {}/{}{attempt}", step + 1, number - first + 1, moments.len())
}

fn caption(story: &Story) -> String {
    let Moment { rules, sites, step, number, .. } = &story.moment;
    let names = |between| rules.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(between);
    printable(&match &rules[..] {
        _ if number + 1 == frames_of(story, *step).end => "What the step made.".to_owned(),
        [] => "One generation.".to_owned(),
        [(name, None)] if sites.is_empty() => format!("{name}, for every cell at once"),
        [(name, Some(text))] => format!("{name}: {text}"),
        [(name, Some(text)), ..] => format!("{}. {name}: {text}", names(" › ")),
        _ => format!("{}   in {}", names("   "), pluralise(sites.len(), "place")),
    })
}

fn draw_steps(frame: &mut Frame<'_>, area: Rect, story: &Story, theme: Theme) {
    let line = |(index, (kind, _)): (usize, &(&str, usize))| {
        let style = if index == story.moment.step { theme.solid(None) } else { Style::new() };
        Line::from_iter([
            Span::styled(format!("{:2} {kind:12}", index + 1), style),
            Span::styled(format!("{:5}", frames_of(story, index).len()), theme.faint()),
        ])
    };
    let hidden = (story.moment.step + 3).saturating_sub(area.height.into());
    frame.render_widget(
        Paragraph::new(story.steps.iter().enumerate().skip(hidden).map(line).collect::<Vec<_>>())
            .block(panel("Steps", theme)),
        area,
    );
}

/// A lone line is wrapped. The view keeps to what is marked.
fn draw_words(
    frame: &mut Frame<'_>,
    area: Rect,
    title: &str,
    text: &[Vec<PreviewWord>],
    mark: Style,
    theme: Theme,
) {
    let block = panel(title, theme);
    let inner = block.inner(area);
    let mut lines: Vec<Line<'_>> = Vec::new();
    let mut marked = Vec::new();
    for words in text {
        let mut line = Line::default();
        for word in words {
            if text.len() == 1 && line.width() + word.text.len() > inner.width.into() {
                lines.push(std::mem::take(&mut line));
            }
            if word.marked {
                marked.push(lines.len());
            }
            line.extend([
                Span::styled(printable(&word.text), if word.marked { mark } else { Style::new() }),
                Span::raw(" "),
            ]);
        }
        lines.push(line);
    }
    let (first, last) =
        (marked.first().map_or(0, |first| *first as i32), marked.last().map_or(0, |last| *last as i32));
    let focus = first + ((last - first) / 2).min(i32::from(inner.height) / 2 - 1).max(0);
    let hidden = first_shown(focus, lines.len() as i32, inner.height.into()).max(0) as usize;
    frame.render_widget(
        Paragraph::new(lines.into_iter().skip(hidden).take(inner.height.into()).collect::<Vec<_>>())
            .block(block),
        area,
    );
}

fn draw_grid(
    frame: &mut Frame<'_>,
    area: Rect,
    tiles: &Grid<char>,
    moment: &Moment,
    [matched, written]: [Style; 2],
    theme: Theme,
) {
    let key = Line::from_iter([
        Span::styled(" matched ", matched.not_dim()),
        Span::raw(" "),
        Span::styled(" changed ", written.not_dim()),
    ]);
    frame.render_widget(panel("", theme).title_bottom(key.right_aligned()), area);
    let marks = mark_tiles(tiles, moment, matched, written);
    let marked: Vec<Pos> = marks.iter().filter(|(_, style)| style.is_some()).map(|(at, _)| at).collect();
    // The middle of scattered marks may have none near it.
    let middle = geometry::Rect::bounding(marked.iter().copied()).unwrap_or(tiles.bounds()).centre();
    let focus = marked.into_iter().min_by_key(|at| at.distance(middle)).unwrap_or(middle);
    for (cell, at) in Viewport::around(focus, tiles.size(), inside(area)).cells() {
        let glyph = match tiles.get(at) {
            None => continue,
            Some(_) if moment.is_map && is_buried(tiles, at) => continue,
            Some(&FLOOR) => '·',
            Some(glyph) if glyph.is_control() => '?',
            Some(&glyph) => glyph,
        };
        frame.buffer_mut()[cell].set_char(glyph).set_style(marks[at].unwrap_or_default());
    }
}

fn mark_tiles(tiles: &Grid<char>, moment: &Moment, matched: Style, written: Style) -> Grid<Option<Style>> {
    let mut marks = tiles.map(|_| None);
    for site in &moment.sites {
        for at in site.intersection(tiles.bounds()).tiles() {
            marks[at] = Some(matched);
        }
    }
    if let Some(Preview::Grid(before)) = &moment.before
        && before.bounds() == tiles.bounds()
    {
        for (at, glyph) in tiles.iter() {
            if before[at] != *glyph && !(moment.is_map && is_buried(tiles, at)) {
                marks[at] = Some(written);
            }
        }
    }
    marks
}

/// Whether a tile is rock that no room touches.
fn is_buried(tiles: &Grid<char>, at: Pos) -> bool {
    let is_rock = |at: Pos| tiles.get(at).is_none_or(|glyph| [WALL, ' '].contains(glyph));
    is_rock(at) && at.neighbours8().into_iter().all(is_rock)
}
