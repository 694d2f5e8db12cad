//! Tables in xlsx workbooks.

use gainflow_io::*;

use crate::common::*;

fn workbook(name: &str) -> Result<Problem, Error> {
    read(
        std::fs::read(format!(
            "{}/tests/workbooks/{name}.xlsx",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap(),
    )
}

/// It has a cover sheet, nodes before arcs, a title, blank rows, numbers as text, formulas, and
/// one `from` cell merged across two arcs.
#[test]
fn a_workbook_is_read_as_its_user_sees_it() {
    let problem = workbook("plan").unwrap();
    let arcs = "from,to,cost,upper,gain\ndam,town,2,,0.5\ndam,,0.25,,\ntown,,-9,1,\n";
    assert_eq!(
        problem.network().arcs(),
        read(arcs).unwrap().network().arcs()
    );
    assert_eq!(problem.network().supplies(), [20.0, -4.0]);
    assert_eq!(problem.warnings(), ["sheet \"Cover\" is not read"]);
}

#[test]
fn cells_that_hide_their_value_are_not_taken_at_face_value() {
    let messages = [
        workbook("uncalculated").unwrap_err().to_string(),
        workbook("date").unwrap_err().to_string(),
        workbook("zeros").unwrap_err().to_string(),
        workbook("hidden-nodes").unwrap_err().to_string(),
        workbook("merged-heading").unwrap_err().to_string(),
    ];
    insta::assert_snapshot!(messages.join("\n"));
    assert!(
        read(b"PK\x03\x04cut")
            .unwrap_err()
            .cause()
            .starts_with("not a readable xlsx")
    );
}

#[test]
fn a_formula_that_claims_the_whole_sheet_costs_one_cell() {
    let bytes = &include_bytes!("../workbooks/vast-formula.xlsx")[..];
    let problem = Reader::new().with_sheets(["Cover"]).read("in", bytes);
    assert_eq!(problem.unwrap().network().arcs()[0].cost(), 7.0);
}

/// Under `loss (%)`, one cell stores 4 and the other 0.04, shown as 4%.
#[test]
fn a_percentage_is_divided_once_however_it_is_stored() {
    let problem = workbook("percentages").unwrap();
    let gains: Vec<f64> = problem
        .network()
        .arcs()
        .iter()
        .map(|arc| arc.gain())
        .collect();
    assert_eq!(gains, [0.96, 0.96]);
}
