//! The values of one property over all the results, and their summary.

/// The most bins in a histogram.
pub const MAX_BINS: usize = 20;

/// A property's value for one result.
#[derive(Clone, Copy)]
pub struct Measurement {
    /// The result's index.
    pub row: usize,
    pub value: f64,
}

/// One property of all the results that have it.
pub struct MetricColumn {
    pub name: &'static str,
    /// In order of row. Never empty.
    pub measurements: Vec<Measurement>,
    /// The first result with the lowest value.
    pub min: Measurement,
    /// The first result with the highest value.
    pub max: Measurement,
}

impl MetricColumn {
    pub fn new(name: &'static str, first: Measurement) -> Self {
        Self { name, measurements: vec![first], min: first, max: first }
    }

    pub fn add(&mut self, measurement: Measurement) {
        self.measurements.push(measurement);
        if measurement.value < self.min.value {
            self.min = measurement;
        }
        if measurement.value > self.max.value {
            self.max = measurement;
        }
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.measurements.iter().map(|measurement| measurement.value)
    }

    /// The value for one result, if it has this property.
    pub fn value_at(&self, row: usize) -> Option<f64> {
        let index = self.measurements.binary_search_by_key(&row, |measurement| measurement.row).ok()?;
        Some(self.measurements[index].value)
    }

    pub fn varies(&self) -> bool {
        self.min.value < self.max.value
    }

    pub fn mean(&self) -> f64 {
        self.values().sum::<f64>() / self.measurements.len() as f64
    }

    /// Of an even number of values, the higher of the middle two.
    pub fn median(&self) -> f64 {
        let mut values: Vec<f64> = self.values().collect();
        let middle = values.len() / 2;
        let (_lower, median, _higher) = values.select_nth_unstable_by(middle, f64::total_cmp);
        *median
    }

    /// Up to `max_bins`, but no more than it has different values: empty bins would look like gaps.
    pub fn bin_count(&self, max_bins: usize) -> usize {
        let mut distinct = Vec::new();
        for value in self.values() {
            if distinct.len() == max_bins {
                break;
            }
            if !distinct.contains(&value) {
                distinct.push(value);
            }
        }
        distinct.len()
    }

    /// Which of `bin_count` equal bins, from the lowest value to the highest, holds `value`.
    pub fn bin_of(&self, value: f64, bin_count: usize) -> usize {
        // If all the values are equal this is NaN, which casts to bin 0.
        let fraction = (value - self.min.value) / (self.max.value - self.min.value);
        ((fraction * bin_count as f64) as usize).min(bin_count - 1)
    }

    /// How many values fall in each bin.
    pub fn histogram(&self) -> Vec<usize> {
        let bin_count = self.bin_count(MAX_BINS);
        let mut counts = vec![0; bin_count];
        for value in self.values() {
            counts[self.bin_of(value, bin_count)] += 1;
        }
        counts
    }
}
