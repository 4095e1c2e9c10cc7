//! The analysis for a terminal.

use std::cmp::Reverse;

use super::column::{MAX_BINS, MetricColumn};
use super::heat_map::HeatMap;
use super::statistics::{Statistics, StepTotals};
use crate::base::text::{pluralise, printable, short_decimal};

/// Lists of rules wrap here, to fit a terminal of 80 columns.
const LINE_WIDTH: usize = 78;
/// The most columns that the heat map's cells take up: three for each bin.
const HEAT_MAP_WIDTH: usize = 3 * MAX_BINS;
/// The length of the bar of a step that takes all the time.
const TIME_BAR_WIDTH: f64 = 40.0;
/// How many causes of retries, and seeds that failed, are listed.
const MAX_LISTED: usize = 6;

// Scales of marks, from none to the most.
const BAR_MARKS: &[char] = &[' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const SHADE_MARKS: &[char] = &[' ', '░', '▒', '▓', '█'];

/// The sections that have anything to say, with an empty line between them.
pub fn render(statistics: &Statistics, heat_map: Option<&HeatMap<'_>>) -> String {
    let sections = [
        vec![title(statistics)],
        property_table(statistics),
        heat_map.map(heat_map_lines).unwrap_or_default(),
        step_times(statistics),
        rule_counts(statistics),
        retries_and_failures(statistics),
    ];
    let mut text = String::new();
    for lines in sections {
        if !text.is_empty() && !lines.is_empty() {
            text.push('\n');
        }
        for line in lines {
            text.push_str(&printable(line.trim_end()));
            text.push('\n');
        }
    }
    text
}

/// Such as "temple: 100 results".
pub fn title(statistics: &Statistics) -> String {
    format!("{}: {}", statistics.source, pluralise(statistics.labels.len(), "result"))
}

/// A number with up to three decimals, or up to one if it is 10 or more.
pub fn format_number(value: f64) -> String {
    let scale = if value.abs() < 10.0 { 1e3 } else { 10.0 };
    short_decimal((value * scale).round() / scale)
}

/// The mark for `count` on a scale up to `peak`. It rounds up, so that only zero is blank.
fn mark_for(marks: &[char], count: usize, peak: usize) -> char {
    let index = (count * (marks.len() - 1)).div_ceil(peak.max(1));
    marks.get(index).copied().unwrap_or(' ')
}

fn property_table(statistics: &Statistics) -> Vec<String> {
    let name_width = statistics.columns.iter().map(|column| column.name.len()).max().unwrap_or(0);
    let mut lines = vec![format!(
        "{:name_width$}{:>7}{:>7}{:>7}  {:MAX_BINS$}  the extremes",
        "", "min", "median", "max", "histogram"
    )];
    for column in &statistics.columns {
        let [min, median, max] = [column.min.value, column.median(), column.max.value].map(format_number);
        let mut line = format!("{:name_width$}{min:>7}{median:>7}{max:>7}", column.name);
        if column.varies() {
            let lowest = statistics.label_of(column.min);
            let highest = statistics.label_of(column.max);
            line.push_str(&format!("  {}  {lowest}, {highest}", histogram_bars(column)));
        }
        lines.push(line);
    }
    lines
}

/// A histogram on one line. It is stretched to the full width if it has few bins.
fn histogram_bars(column: &MetricColumn) -> String {
    let counts = column.histogram();
    let peak = counts.iter().copied().max().unwrap_or(0);
    (0..MAX_BINS).map(|cell| mark_for(BAR_MARKS, counts[cell * counts.len() / MAX_BINS], peak)).collect()
}

fn heat_map_lines(heat_map: &HeatMap<'_>) -> Vec<String> {
    let HeatMap { x_axis, y_axis, counts } = heat_map;
    let peak = heat_map.peak();
    let cell_width = HEAT_MAP_WIDTH / counts.width() as usize;
    let width = cell_width * counts.width() as usize;
    let mut lines = vec![format!(
        "Expressive range: {} up, {} across. █ is {}.",
        y_axis.name,
        x_axis.name,
        pluralise(peak, "result")
    )];

    // The highest values go at the top.
    let rows: Vec<_> = counts.rows().collect();
    for (index, row) in rows.iter().enumerate().rev() {
        let label = if index == rows.len() - 1 {
            format_number(y_axis.max.value)
        } else if index == 0 {
            format_number(y_axis.min.value)
        } else {
            String::new()
        };
        let mut line = format!("{label:>7} │");
        for &count in *row {
            line.extend(std::iter::repeat_n(mark_for(SHADE_MARKS, count, peak), cell_width));
        }
        lines.push(line);
    }

    let min = format_number(x_axis.min.value);
    let max = format_number(x_axis.max.value);
    let max_width = width.saturating_sub(min.len());
    lines.push(format!("{:7} └{}", "", "─".repeat(width)));
    lines.push(format!("{:9}{min}{max:>max_width$}", ""));
    lines
}

/// A step's number and name, padded to a fixed width.
fn step_label(index: usize, step: &StepTotals) -> String {
    format!("{:3} {:13}", index + 1, step.name)
}

fn step_times(statistics: &Statistics) -> Vec<String> {
    let total: f64 = statistics.steps.iter().map(|step| step.time.as_secs_f64()).sum();
    let mut lines = Vec::new();
    for (index, step) in statistics.steps.iter().enumerate() {
        let bar = "█".repeat((TIME_BAR_WIDTH * step.time.as_secs_f64() / total).round() as usize);
        lines.push(format!("{}{:9.3} {bar}", step_label(index, step), statistics.mean_milliseconds(step)));
    }
    with_heading("Milliseconds in each step, for each seed", lines)
}

fn rule_counts(statistics: &Statistics) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, step) in statistics.steps.iter().enumerate() {
        let mut rules: Vec<_> = step.rules.iter().collect();
        rules.sort_by_key(|(_, count)| Reverse(**count));
        let entries = rules.into_iter().map(|(name, &count)| rule_entry(statistics, name, count));
        lines.extend(wrap_list(&step_label(index, step), entries));
    }
    with_heading("Rules fired, for each seed", lines)
}

fn rule_entry(statistics: &Statistics, name: &str, count: usize) -> String {
    let mean = if count == 0 { "never".to_owned() } else { format_number(statistics.per_seed(count as f64)) };
    // A tile rule is named by its text, which has spaces.
    if name.contains(' ') { format!("`{name}` {mean}") } else { format!("{name} {mean}") }
}

/// Lines that list `entries` after `label`, indented to line up. There are none if there are no entries.
fn wrap_list(label: &str, entries: impl Iterator<Item = String>) -> Vec<String> {
    const SEPARATOR: &str = ", ";
    let indent = " ".repeat(label.len());
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut() {
            None => lines.push(format!("{label}{entry}")),
            Some(line) if line.len() + SEPARATOR.len() + entry.len() <= LINE_WIDTH => {
                line.push_str(SEPARATOR);
                line.push_str(&entry);
            }
            Some(_) => lines.push(format!("{indent}{entry}")),
        }
    }
    lines
}

fn retries_and_failures(statistics: &Statistics) -> Vec<String> {
    let retries = statistics.retries();
    let retry_count: usize = retries.iter().map(|(_, count)| count).sum();
    let retry_lines = retries.iter().take(MAX_LISTED).map(|(cause, count)| format!("{count:7}  {cause}"));
    let mut lines = with_heading(&format!("Attempts that fell short: {retry_count}"), retry_lines.collect());

    let failures = &statistics.failures;
    let failure_lines =
        failures.iter().take(MAX_LISTED).map(|failure| format!("  {}", failure.error.message()));
    lines.extend(with_heading(&format!("Seeds with no result: {}", failures.len()), failure_lines.collect()));
    lines
}

/// Puts a heading over the lines, if there are any.
fn with_heading(heading: &str, mut lines: Vec<String>) -> Vec<String> {
    if !lines.is_empty() {
        lines.insert(0, heading.to_owned());
    }
    lines
}
