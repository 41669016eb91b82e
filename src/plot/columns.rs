//! A recording of any length, in a fixed number of columns.

/// The number of columns after a merge. When there are twice as many, each pair is merged into one.
const COLUMNS: usize = 1000;

/// A value for each of a series of equal intervals of time.
pub struct Columns<T> {
    pub columns: Vec<T>,
    /// The length of each column, in seconds.
    pub column_s: f64,
    merge: fn(&mut T, &T),
}

impl<T: Clone> Columns<T> {
    pub fn new(column_s: f64, merge: fn(&mut T, &T)) -> Self {
        Self {
            columns: Vec::new(),
            column_s,
            merge,
        }
    }

    /// Merges `value` into the column for the time `seconds`. Times must come in order, and at least once in
    /// each column.
    pub fn add(&mut self, seconds: f64, value: &T) {
        if seconds >= 2.0 * COLUMNS as f64 * self.column_s {
            let merged = |pair: &[T]| {
                let mut column = pair[0].clone();
                (self.merge)(&mut column, &pair[pair.len() - 1]);
                column
            };
            self.columns = self.columns.chunks(2).map(merged).collect();
            self.column_s *= 2.0;
        }
        match self.columns.get_mut((seconds / self.column_s) as usize) {
            Some(column) => (self.merge)(column, value),
            None => self.columns.push(value.clone()),
        }
    }

    /// The columns from one time to another, merged.
    pub fn during(&self, from_s: f64, to_s: f64) -> Option<T> {
        let [from, to] = [from_s, to_s].map(|seconds| (seconds / self.column_s) as usize);
        let mut merged = self.columns.get(from)?.clone();
        self.columns
            .iter()
            .take(to)
            .skip(from)
            .for_each(|column| (self.merge)(&mut merged, column));
        Some(merged)
    }
}
