//! The tries are held to slow, obvious versions of themselves.

use std::collections::BTreeMap;

use igtree::{Instances, NgramsBuilder, Tree, TreeBuilder, Weighting};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The features, then the class.
type Row = Vec<u32>;

fn group(rows: &[Row], column: usize) -> BTreeMap<u32, Vec<Row>> {
    let mut groups = BTreeMap::<u32, Vec<Row>>::new();
    rows.iter().for_each(|row| groups.entry(row[column]).or_default().push(row.clone()));
    groups
}

fn entropy(rows: &[Row], column: usize) -> f64 {
    let shares =
        group(rows, column).into_values().map(|part| part.len() as f64 / rows.len() as f64);
    shares.map(|share| -share * share.log2()).sum()
}

fn weight(rows: &[Row], feature: usize, weighting: Weighting) -> f64 {
    let class = rows[0].len() - 1;
    let parts = group(rows, feature);
    let left: f64 = parts.values().map(|part| entropy(part, class) * part.len() as f64).sum();
    let gain = entropy(rows, class) - left / rows.len() as f64;
    if weighting == Weighting::GainRatio && parts.len() > 1 {
        gain / entropy(rows, feature)
    } else {
        gain
    }
}

struct SlowNode {
    class: u32,
    counts: Vec<(u32, u32)>,
    children: BTreeMap<u32, SlowNode>,
}

impl SlowNode {
    fn grow(rows: &[Row], order: &[usize], all: &[Row]) -> SlowNode {
        let last = rows[0].len() - 1;
        let counts: Vec<_> =
            group(rows, last).iter().map(|(&class, rows)| (class, rows.len() as u32)).collect();
        let strength = |&&(class, count): &&(u32, u32)| {
            let overall = all.iter().filter(|row| row[last] == class).count();
            (count, overall, std::cmp::Reverse(all.iter().position(|row| row[last] == class)))
        };
        let class = counts.iter().max_by_key(strength).unwrap().0;
        let mut children = BTreeMap::new();
        if let (Some((&feature, rest)), true) = (order.split_first(), counts.len() > 1) {
            children.extend(
                group(rows, feature)
                    .iter()
                    .map(|(&value, rows)| (value, SlowNode::grow(rows, rest, all))),
            );
            children.retain(|_, child: &mut SlowNode| {
                child.class != class || !child.children.is_empty()
            });
        }
        SlowNode { class, counts, children }
    }

    fn nodes(&self) -> u64 {
        self.children.values().map(|child| 1 + child.nodes()).sum()
    }

    fn classify(&self, row: &[u32], order: &[usize], depth: usize) -> (&SlowNode, usize) {
        match order.get(depth).and_then(|&feature| self.children.get(&row[feature])) {
            Some(child) => child.classify(row, order, depth + 1),
            None => (self, depth),
        }
    }
}

/// Few enough values to collide, spread widely enough for every width of symbol.
fn rows(most: usize) -> impl Strategy<Value = Vec<Row>> {
    (2..6usize, 2..7u32, prop_oneof![Just(1), Just(100), Just(20_000)]).prop_flat_map(
        move |(columns, values, step)| {
            let value = (0..values).prop_map(move |value| value * step);
            prop::collection::vec(prop::collection::vec(value, columns), 1..most)
        },
    )
}

fn table<'a>(cells: &'a [u32], rows: &[Row]) -> Instances<'a> {
    let features = rows[0].len() - 1;
    let classes = (features as u32..cells.len() as u32).step_by(features + 1);
    Instances::windows(cells, classes.collect(), features, 0)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_tree_is_the_obvious_igtree(rows in rows(900), ratio: bool) {
        let weighting = if ratio { Weighting::GainRatio } else { Weighting::Gain };
        let training = &rows[..rows.len().div_ceil(4) * 3 % rows.len() + 1];
        let (cells, features) = (training.concat(), rows[0].len() - 1);
        let tree = TreeBuilder::new(&table(&cells, training), weighting).unwrap().build();

        let weights: Vec<f64> = (0..features).map(|feature| weight(training, feature, weighting)).collect();
        let mut order: Vec<usize> = (0..features).collect();
        order.sort_by_key(|&feature| -(weights[feature] * 1e9).round() as i64);
        prop_assert_eq!(tree.order(), &order[..]);
        for (stats, weight) in tree.features().iter().zip(weights) {
            let own = if ratio { stats.gain_ratio } else { stats.gain };
            prop_assert!((own - weight).abs() < 1e-9);
        }

        let slow = SlowNode::grow(training, &order, training);
        prop_assert_eq!(tree.nodes(), slow.nodes());
        for row in &rows {
            let (answer, (node, depth)) = (tree.classify(row, features), slow.classify(row, &order, 0));
            prop_assert_eq!((answer.class(), answer.depth()), (node.class, depth));
            prop_assert_eq!(&answer.counts().collect::<Vec<_>>(), &node.counts);
        }
    }

    #[test]
    fn ngram_probabilities_sum_to_one_however_they_are_pruned(
        text in prop::collection::vec(0..50u32, 5..3000),
        least_gain in prop_oneof![Just(0.0), 0.1..20f32],
    ) {
        let text: Vec<u32> = text.iter().map(|symbol| symbol * symbol / 50).collect();
        let instances = Instances::new(&text, (3..text.len() as u32).collect(), vec![-1, -2, -3]);
        let model = NgramsBuilder::new(&instances, 60).unwrap().least_gain(least_gain).build();
        for position in 0..text.len().min(40) {
            let history = model.history(&text, position);
            let total: f32 = (0..60).map(|symbol| history.probability(symbol)).sum();
            prop_assert!((total - 1.0).abs() < 1e-4, "{}", total);
            let mut bounds = [0.0; 60];
            history.leaders(|symbol, share| bounds[symbol as usize] += share);
            prop_assert!((0..60).all(|symbol| bounds[symbol as usize] <= history.probability(symbol) + 1e-6));
        }
    }

    #[test]
    fn a_damaged_tree_never_panics(rows in rows(200), damage: [(prop::sample::Index, u8); 3]) {
        let (cells, mut bytes) = (rows.concat(), Vec::new());
        TreeBuilder::new(&table(&cells, &rows), Weighting::Gain).unwrap().write(&mut bytes).unwrap();
        damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        let len = bytes.len();
        if let Ok(tree) = Tree::from_bytes(bytes) {
            for row in &rows {
                let answer = tree.classify(row, row.len() - 1);
                prop_assert!(answer.counts().count() <= len, "class {}", answer.class());
            }
        }
    }
}

#[test]
fn threads_and_batches_do_not_change_the_bytes() {
    let mut rng = fastrand::Rng::with_seed(1);
    let text: Vec<u32> = (0..600_000).map(|_| rng.u32(..60).pow(2) / 7).collect();
    let write = |threads, batch| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let instances = Instances::windows(&text, (2..text.len() as u32 - 2).collect(), 2, 2);
            let mut bytes = Vec::new();
            let tree = TreeBuilder::new(&instances, Weighting::Gain).unwrap();
            tree.batch(batch).write(&mut bytes).unwrap();
            NgramsBuilder::new(&instances, 0).unwrap().batch(batch).write(&mut bytes).unwrap();
            bytes
        })
    };
    assert!(write(1, usize::MAX) == write(3, 1000));
}
