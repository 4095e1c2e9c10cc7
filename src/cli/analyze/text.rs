//! The analysis for a terminal.

use super::statistics::{BINS, Census, Column, Range};
use crate::base::text::{pluralise, printable, short_decimal};

const WIDTH: usize = 78;
/// How many causes of retries, and seeds that failed, are listed.
const LISTED: usize = 6;

pub fn write(census: &Census, range: Option<&Range<'_>>) -> String {
    let mut sections = vec![
        vec![format!("{}: {}", census.source, pluralise(census.labels.len(), "result"))],
        properties(census),
    ];
    sections.extend(range.map(heat_map));
    sections.extend([times(census), rules(census), setbacks(census)]);
    let section =
        |lines: &Vec<String>| lines.iter().map(|line| printable(line.trim_end()) + "\n").collect::<String>();
    sections.iter().filter(|lines| !lines.is_empty()).map(section).collect::<Vec<_>>().join("\n")
}

/// One of `marks`, of which only the first stands for none at all.
fn graded(marks: &str, count: usize, peak: usize) -> char {
    marks.chars().nth((count * (marks.chars().count() - 1)).div_ceil(peak.max(1))).unwrap_or(' ')
}

pub fn figure(value: f64) -> String {
    short_decimal(if value.abs() < 10.0 {
        (value * 1e3).round() / 1e3
    } else {
        (value * 10.0).round() / 10.0
    })
}

fn properties(census: &Census) -> Vec<String> {
    let names = census.columns.iter().map(|column| column.name.len()).max().unwrap_or(0);
    let row = |column: &Column| {
        let counts = column.histogram();
        let peak = counts.iter().copied().max().unwrap_or(0);
        let bars: String =
            (0..BINS).map(|cell| graded(" ▁▂▃▄▅▆▇█", counts[cell * counts.len() / BINS], peak)).collect();
        let [least, median, most] = [column.least.1, column.median(), column.most.1].map(figure);
        let extremes = format!("{bars}  {}, {}", census.labels[column.least.0], census.labels[column.most.0]);
        format!(
            "{:names$}{least:>7}{median:>7}{most:>7}  {}",
            column.name,
            if column.varies() { &extremes } else { "" }
        )
    };
    let head =
        format!("{:names$}{:>7}{:>7}{:>7}  {:BINS$}  the extremes", "", "min", "median", "max", "histogram");
    [head].into_iter().chain(census.columns.iter().map(row)).collect()
}

fn heat_map(range: &Range<'_>) -> Vec<String> {
    let ([across, up], rows) = (range.axes, range.counts.height() as usize);
    let cell = 3 * BINS / range.counts.width() as usize;
    let width = cell * range.counts.width() as usize;
    let mut lines = vec![format!(
        "Expressive range: {} up, {} across. █ is {}.",
        up.name,
        across.name,
        pluralise(range.peak(), "result")
    )];
    for (row, counts) in range.counts.rows().enumerate().collect::<Vec<_>>().into_iter().rev() {
        let label = [(rows - 1, up.most.1), (0, up.least.1)]
            .into_iter()
            .find(|(at, _)| *at == row)
            .map(|(_, value)| figure(value));
        let cells: String = counts
            .iter()
            .map(|&count| graded(" ░▒▓█", count, range.peak()).to_string().repeat(cell))
            .collect();
        lines.push(format!("{:>7} │{cells}", label.unwrap_or_default()));
    }
    let [least, most] = [across.least.1, across.most.1].map(figure);
    lines.extend([
        format!("{:7} └{}", "", "─".repeat(width)),
        format!("{:9}{least}{most:>1$}", "", width.saturating_sub(least.len())),
    ]);
    lines
}

fn times(census: &Census) -> Vec<String> {
    let total: f64 = census.steps.iter().map(|(_, time)| time.as_secs_f64()).sum();
    let row = |(index, (kind, time)): (usize, &(&str, std::time::Duration))| {
        let bar = "█".repeat((40.0 * time.as_secs_f64() / total).round() as usize);
        format!("{:3} {kind:13}{:9.3} {bar}", index + 1, census.each(1e3 * time.as_secs_f64()))
    };
    headed("Milliseconds in each step, for each seed", census.steps.iter().enumerate().map(row).collect())
}

fn rules(census: &Census) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (step, (kind, _)) in census.steps.iter().enumerate() {
        let mut rules: Vec<_> = census.rules.iter().filter(|((own, _), _)| *own == step).collect();
        rules.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        for (index, ((_, name), &count)) in rules.into_iter().enumerate() {
            let name = if name.contains(' ') { format!("`{name}`") } else { name.clone() };
            let entry = format!(
                "{name} {}",
                if count == 0 { "never".to_owned() } else { figure(census.each(count as f64)) }
            );
            match lines.last_mut().filter(|_| index > 0) {
                None => lines.push(format!("{:3} {kind:13}{entry}", step + 1)),
                Some(line) if line.len() + entry.len() + 2 <= WIDTH => line.push_str(&format!(", {entry}")),
                Some(_) => lines.push(format!("{:17}{entry}", "")),
            }
        }
    }
    headed("Rules fired, for each seed", lines)
}

fn setbacks(census: &Census) -> Vec<String> {
    let causes = census.retries();
    let total = causes.iter().map(|(_, count)| count).sum::<usize>();
    let retries = causes.iter().take(LISTED).map(|(cause, count)| format!("{count:7}  {cause}")).collect();
    let failures =
        census.failures.iter().take(LISTED).map(|(_, error)| format!("  {}", error.message())).collect();
    [
        headed(&format!("Attempts that fell short: {total}"), retries),
        headed(&format!("Seeds with no result: {}", census.failures.len()), failures),
    ]
    .concat()
}

fn headed(head: &str, mut lines: Vec<String>) -> Vec<String> {
    lines.splice(..0, (!lines.is_empty()).then(|| head.to_owned()));
    lines
}
