use corpora::read::Slip;
use igtree::store::Writer;

use super::{EMPTY, Meant, Plan, Rates, Source, learn};
use crate::toy::Toy;

fn rates(toy: &Toy, counts: &[&str]) -> Rates {
    let counted: Vec<Slip> = counts.iter().flat_map(|line| Slip::parse(line).unwrap()).collect();
    let sets = ["vor vorr", "vor vorr kalimo bretas dunik frolan gwemir sandu wiklu chepu"]
        .map(|set| set.split(' ').map(String::from).collect());
    let plan = Plan {
        sets: &sets,
        are_sets_discovered: false,
        counted: &counted,
        most: 100_000,
        words: Plan::WORDS,
    };
    let mut file = Writer::scratch();
    learn(&mut file, &toy.language, &toy.spelling, &plan).unwrap();
    Rates::open(&file.finish(None).unwrap()).unwrap()
}

#[test]
fn a_slip_is_the_likelier_the_more_often_it_was_counted() {
    let toy = Toy::new();
    let id = |word| toy.language.lexicon.id(word).unwrap_or(EMPTY);
    let rate = |counts, written, meant| {
        rates(&toy, counts)
            .meant_by(id(written))
            .find(|one| one.id == id(meant))
            .map(|one| one.rate)
    };
    assert_eq!(rate(&["_\tta\t9"], "eki", "esh"), None);
    assert!(
        rate(&["eki\tesh\t40"], "eki", "esh").unwrap()
            > rate(&["eki\tesh\t4"], "eki", "esh").unwrap() + 2.0
    );
    assert!(
        rate(&["_\teki\t90"], "_", "eki").unwrap()
            > rate(&["_\tta\t90"], "_", "eki").unwrap() + 1.0
    );
}

#[test]
fn a_set_that_nobody_was_counted_confusing_is_raised_and_says_so() {
    let toy = Toy::new();
    let [counted, not] = ["vor\tvorr\t5000", "_\tta\t5000"].map(|counts| rates(&toy, &[counts]));
    assert!(counted.raised(0, 1) == 0.0 && not.raised(0, 1) > 0.0, "{}", not.raised(0, 1));
    assert!(counted.in_set(0, 1) > not.in_set(0, 1));
}

#[test]
fn packing_keeps_a_word_its_source_and_its_rate() {
    let rates = Toy::new().rates;
    for source in Source::ALL {
        let meant =
            rates.unpack(Meant { id: Meant::IDS - 1, source, rate: -12.34 }.pack()).unwrap();
        assert!(
            meant.id == Meant::IDS - 1
                && meant.source == source
                && (meant.rate + 12.3).abs() < 1e-4
        );
    }
}
