//! Medians, which a few interrupted rounds cannot move, and how far to trust them.

const RESAMPLES: usize = 1000;

pub fn median(values: &[f64]) -> f64 {
    let mut values = values.to_vec();
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// A figure with its 95% bootstrap interval.
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn of_median(rounds: &[f64]) -> Self {
        Self::bootstrap(rounds.len(), |picks| median_of(rounds, picks))
    }

    /// The ratio of two medians over the same rounds.
    pub fn of_ratio(numerator: &[f64], denominator: &[f64]) -> Self {
        Self::bootstrap(numerator.len(), |picks| median_of(numerator, picks) / median_of(denominator, picks))
    }

    fn bootstrap(rounds: usize, figure: impl Fn(&[usize]) -> f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut figures: Vec<f64> =
            (0..RESAMPLES).map(|_| figure(&Vec::from_iter((0..rounds).map(|_| random.usize(..rounds))))).collect();
        figures.sort_by(f64::total_cmp);
        let tail = RESAMPLES / 40;
        Self { value: figure(&Vec::from_iter(0..rounds)), low: figures[tail], high: figures[RESAMPLES - 1 - tail] }
    }
}

fn median_of(rounds: &[f64], picks: &[usize]) -> f64 {
    median(&Vec::from_iter(picks.iter().map(|&round| rounds[round])))
}
