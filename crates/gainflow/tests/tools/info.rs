use gainflow::Outcome;
use gainflow::info::{Info, Warning};

use crate::{outcome, random_network};

#[test]
fn warnings_of_imbalance_are_never_false_alarms() {
    let mut warned = 0;
    for seed in 0..500 {
        let network = random_network(seed);
        let is_grave = |warning: &Warning| {
            matches!(warning, Warning::CannotBalance(_) | Warning::Unbalanced(_))
        };
        if Info::new(&network).warnings.iter().any(is_grave) {
            assert!(
                matches!(outcome(&network), Outcome::Infeasible(_)),
                "seed {seed}"
            );
            warned += 1;
        }
    }
    assert!(warned > 100);
}

#[test]
fn arcs_that_a_reader_added_are_counted_apart() {
    let matrix = &b",x,y,Supply\na,1,4,5\nb,2,M,9\nDemand,6,2,\n"[..];
    let problem = gainflow::io::Reader::new().read("in", matrix).unwrap();
    let account = gainflow::account::Account::new(&problem);
    let info = account.info();
    assert_eq!((info.unlimited_arcs, info.slack_arcs), (3, 0));
    assert!(account.survey().contains("2 more arcs"));
}
