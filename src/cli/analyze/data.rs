//! The analysis for other programs.

use serde_json::{Value, json};

use super::statistics::{Census, Column, Range};
use crate::base::error::{Error, Result};
use crate::base::text::printable;

pub fn json(census: &Census, range: Option<&Range<'_>>) -> String {
    let metric = |column: &Column| {
        let figures = json!({
            "min": column.least.1,
            "median": column.median(),
            "mean": column.mean(),
            "max": column.most.1,
            "histogram": column.histogram(),
            "lowest": census.labels[column.least.0],
            "highest": census.labels[column.most.0],
        });
        (column.name, figures)
    };
    let steps = census.steps.iter().enumerate().map(|(step, (kind, time))| {
        let rules: serde_json::Map<_, _> = census
            .rules
            .iter()
            .filter(|((own, _), _)| *own == step)
            .map(|((_, name), &count)| (name.clone(), count.into()))
            .collect();
        json!({ "use": kind, "mean_ms": census.each(1e3 * time.as_secs_f64()), "rules": rules })
    });
    let range = range.map(|Range { axes, counts }| json!({ "x": axes[0].name, "y": axes[1].name, "counts": counts.rows().collect::<Vec<_>>() }));
    let report = json!({
        "source": census.source,
        "count": census.labels.len(),
        "metrics": census.columns.iter().map(metric).collect::<Value>(),
        "range": range,
        "steps": steps.collect::<Value>(),
        "retries": census.retries().into_iter().map(|(cause, count)| json!({ "cause": cause, "count": count })).collect::<Value>(),
        "failures": census.failures.iter().map(|(label, error)| json!({ "result": label, "error": error.message() })).collect::<Value>(),
    });
    format!("{report}\n")
}

/// A row for each result.
pub fn csv(census: &Census) -> Result<Vec<u8>> {
    let failed = |error: &dyn std::fmt::Display| Error::input(format!("cannot write CSV: {error}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer
        .write_record(["result"].into_iter().chain(census.columns.iter().map(|column| column.name)))
        .map_err(|error| failed(&error))?;
    for (result, label) in census.labels.iter().enumerate() {
        // A spreadsheet would run a name that starts like a formula.
        let guard = if label.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        let values = census
            .columns
            .iter()
            .map(|column| column.of(result).map(|value| value.to_string()).unwrap_or_default());
        writer
            .write_record([format!("{guard}{}", printable(label))].into_iter().chain(values))
            .map_err(|error| failed(&error))?;
    }
    writer.into_inner().map_err(|error| failed(&error))
}
