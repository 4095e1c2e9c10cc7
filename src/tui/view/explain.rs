//! One moment of a result's making: the steps, the rule, and its match and outcome.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};

use super::map::camera;
use super::{panel, wrapped_height};
use crate::base::geometry::{self, Pos};
use crate::base::grid::Grid;
use crate::base::observer::{Preview, PreviewWord};
use crate::base::text::{pluralise, printable};
use crate::level::terrain::{FLOOR, Hue, WALL};
use crate::recipe::story::{Moment, Story};
use crate::tui::theme::Theme;

pub const ADVICE: &str =
    "{west} {east} rule  {north} {south} step  PgUp PgDn leap  {autoplay} play  Esc closes";

pub fn draw(frame: &mut Frame<'_>, area: Rect, story: &Story, theme: Theme) {
    let Moment { before, after, .. } = &story.moment;
    let (text, width) = (caption(story), if area.width >= 100 { 22 } else { 0 });
    let [list, main] = Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(area);
    let height = wrapped_height(&text, main.width.saturating_sub(2)).clamp(2, 4) + 2;
    let [head, body] = Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(main);
    steps(frame, list, story, theme);
    frame.render_widget(
        Paragraph::new(text).wrap(Wrap { trim: true }).block(panel(&title(story), theme)),
        head,
    );
    let (matched, written) = (theme.solid(Some(Hue::Yellow)), theme.solid(Some(Hue::Green)));
    match (before, after) {
        (Some(Preview::Text(before)), Some(Preview::Text(after))) => {
            let halves = if after.len() > 1 { Layout::horizontal } else { Layout::vertical };
            let [first, second] = halves([Constraint::Fill(1); 2]).areas(body);
            words(frame, first, "Match", before, matched, theme);
            words(frame, second, "Result", after, written, theme);
        }
        (_, Some(Preview::Text(lines))) => words(frame, body, "", lines, written, theme),
        (_, Some(Preview::Grid(tiles))) => grid(frame, body, tiles, &story.moment, [matched, written], theme),
        (_, None) => {}
    }
}

/// The moments of a step.
fn span(story: &Story, step: usize) -> std::ops::Range<usize> {
    let first = |step: usize| story.steps.get(step).map_or(story.length, |(_, first)| *first);
    first(step)..first(step + 1)
}

fn title(story: &Story) -> String {
    let (Moment { step, number, .. }, count) = (&story.moment, story.steps.len());
    let (Some((kind, first)), moments) = (story.steps.get(*step), span(story, *step)) else {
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
        _ if number + 1 == span(story, *step).end => "What the step made.".to_owned(),
        [] => "One generation.".to_owned(),
        [(name, None)] if sites.is_empty() => format!("{name}, for every cell at once"),
        [(name, Some(text))] => format!("{name}: {text}"),
        [(name, Some(text)), ..] => format!("{}. {name}: {text}", names(" › ")),
        _ => format!("{}   in {}", names("   "), pluralise(sites.len(), "place")),
    })
}

fn steps(frame: &mut Frame<'_>, area: Rect, story: &Story, theme: Theme) {
    let line = |(index, (kind, _)): (usize, &(&str, usize))| {
        let style = if index == story.moment.step { theme.solid(None) } else { Style::new() };
        Line::from_iter([
            Span::styled(format!("{:2} {kind:12}", index + 1), style),
            Span::styled(format!("{:5}", span(story, index).len()), theme.faint()),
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
fn words(
    frame: &mut Frame<'_>,
    area: Rect,
    title: &str,
    text: &[Vec<PreviewWord>],
    mark: Style,
    theme: Theme,
) {
    let block = panel(title, theme);
    let (inner, mut lines, mut marked) = (block.inner(area), Vec::<Line<'_>>::new(), Vec::new());
    for words in text {
        let mut line = Line::default();
        for word in words {
            if text.len() == 1 && line.width() + word.text.len() > inner.width.into() {
                lines.push(std::mem::take(&mut line));
            }
            marked.extend(word.marked.then_some(lines.len()));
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
    let hidden = camera(focus, lines.len() as i32, inner.height.into()).max(0) as usize;
    frame.render_widget(
        Paragraph::new(lines.into_iter().skip(hidden).take(inner.height.into()).collect::<Vec<_>>())
            .block(block),
        area,
    );
}

fn grid(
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
    let block = panel("", theme).title_bottom(key.right_aligned());
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let mut styles = tiles.map(|_| None);
    moment
        .sites
        .iter()
        .flat_map(|site| site.intersection(tiles.bounds()).tiles())
        .for_each(|at| styles[at] = Some(matched));
    let is_buried = |at: Pos| {
        moment.is_map
            && at
                .neighbours8()
                .into_iter()
                .chain([at])
                .all(|near| tiles.get(near).is_none_or(|glyph| [WALL, ' '].contains(glyph)))
    };
    if let Some(Preview::Grid(before)) = moment.before.as_ref()
        && before.bounds() == tiles.bounds()
    {
        tiles
            .iter()
            .filter(|&(at, glyph)| before[at] != *glyph && !is_buried(at))
            .for_each(|(at, _)| styles[at] = Some(written));
    }
    let marked: Vec<Pos> = styles.iter().filter(|(_, style)| style.is_some()).map(|(at, _)| at).collect();
    // The middle of scattered marks may have none near it.
    let middle = geometry::Rect::bounding(marked.iter().copied()).unwrap_or(tiles.bounds()).centre();
    let focus = marked.into_iter().min_by_key(|at| at.distance(middle)).unwrap_or(middle);
    let corner = Pos::new(
        camera(focus.x, tiles.width(), inner.width.into()),
        camera(focus.y, tiles.height(), inner.height.into()),
    );
    for cell in inner.positions() {
        let at = corner + Pos::new((cell.x - inner.x).into(), (cell.y - inner.y).into());
        let glyph = match tiles.get(at) {
            None => continue,
            Some(_) if is_buried(at) => continue,
            Some(&FLOOR) => '·',
            Some(glyph) if glyph.is_control() => '?',
            Some(&glyph) => glyph,
        };
        frame.buffer_mut()[cell].set_char(glyph).set_style(styles[at].unwrap_or_default());
    }
}
