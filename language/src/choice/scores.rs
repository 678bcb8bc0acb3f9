//! Arithmetic on scores, which are log odds.

/// Scored items from the highest down. Equals keep their order.
pub fn ranked<T>(scored: impl IntoIterator<Item = (f32, T)>) -> Vec<(f32, T)> {
    let mut scored = Vec::from_iter(scored);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored
}

/// The `most` items with the highest scores, in that order.
pub fn best<T>(scored: impl Iterator<Item = (f32, T)>, most: usize) -> impl Iterator<Item = T> {
    ranked(scored).into_iter().take(most).map(|(_, item)| item)
}

/// ln Σ eˣ.
pub fn log_sum(scores: impl Iterator<Item = f32> + Clone) -> f32 {
    let most = scores.clone().fold(f32::MIN, f32::max);
    most + scores.map(|score| (score - most).exp()).sum::<f32>().ln()
}

/// Turns the scores of a decision's candidates into probabilities, and gives the default's.
pub fn to_probabilities(scores: &mut [f32]) -> f32 {
    let total = log_sum(scores.iter().copied().chain([0.0]));
    scores.iter_mut().for_each(|score| *score = (*score - total).exp());
    (-total).exp()
}

/// The probability that log odds stand for.
pub fn probability(odds: f32) -> f32 {
    1.0 / (1.0 + (-odds).exp())
}
