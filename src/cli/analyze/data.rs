//! The analysis for other programs: JSON and CSV.

use std::fmt::Display;

use serde_json::{Map, Value, json};

use super::column::MetricColumn;
use super::heat_map::HeatMap;
use super::statistics::{Statistics, StepTotals};
use crate::base::error::{Error, Result};
use crate::base::text::printable;

/// The summary, on one line.
pub fn to_json(statistics: &Statistics, heat_map: Option<&HeatMap<'_>>) -> String {
    let mut metrics = Map::new();
    for column in &statistics.columns {
        metrics.insert(column.name.to_owned(), column_json(statistics, column));
    }
    let steps: Value = statistics.steps.iter().map(|step| step_json(statistics, step)).collect();
    let mut retries = Vec::new();
    for (cause, count) in statistics.retries() {
        retries.push(json!({ "cause": cause, "count": count }));
    }
    let mut failures = Vec::new();
    for failure in &statistics.failures {
        failures.push(json!({ "result": failure.label, "error": failure.error.message() }));
    }
    let report = json!({
        "source": statistics.source,
        "count": statistics.labels.len(),
        "metrics": metrics,
        "range": heat_map.map(heat_map_json),
        "steps": steps,
        "retries": retries,
        "failures": failures,
    });
    format!("{report}\n")
}

fn column_json(statistics: &Statistics, column: &MetricColumn) -> Value {
    json!({
        "min": column.min.value,
        "median": column.median(),
        "mean": column.mean(),
        "max": column.max.value,
        "histogram": column.histogram(),
        "lowest": statistics.label_of(column.min),
        "highest": statistics.label_of(column.max),
    })
}

fn step_json(statistics: &Statistics, step: &StepTotals) -> Value {
    json!({ "use": step.name, "mean_ms": statistics.mean_milliseconds(step), "rules": step.rules })
}

fn heat_map_json(heat_map: &HeatMap<'_>) -> Value {
    let rows: Vec<_> = heat_map.counts.rows().collect();
    json!({ "x": heat_map.x_axis.name, "y": heat_map.y_axis.name, "counts": rows })
}

/// A row for each result.
pub fn to_csv(statistics: &Statistics) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut header = vec!["result"];
    header.extend(statistics.columns.iter().map(|column| column.name));
    writer.write_record(header).map_err(csv_error)?;

    for (row, label) in statistics.labels.iter().enumerate() {
        let mut record = vec![spreadsheet_safe(label)];
        for column in &statistics.columns {
            record.push(column.value_at(row).map(|value| value.to_string()).unwrap_or_default());
        }
        writer.write_record(record).map_err(csv_error)?;
    }
    writer.into_inner().map_err(csv_error)
}

/// A spreadsheet would run a name that starts like a formula, so such a name gets a quote before it.
fn spreadsheet_safe(label: &str) -> String {
    let quote = if label.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{quote}{}", printable(label))
}

fn csv_error(error: impl Display) -> Error {
    Error::input(format!("cannot write CSV: {error}"))
}
