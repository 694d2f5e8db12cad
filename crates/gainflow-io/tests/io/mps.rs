//! Linear programs in MPS.

use gainflow_io::*;
use gainflow_model::ArcId;

use crate::common::*;

const INF: f64 = f64::INFINITY;

#[test]
fn a_range_lies_on_the_side_that_its_row_and_sign_say() {
    for (row, range, ends) in [
        ("E", 3, [10.0, 13.0]),
        ("E", -3, [7.0, 10.0]),
        ("E", 0, [10.0, 10.0]),
        ("L", 3, [7.0, 10.0]),
        ("L", -3, [7.0, 10.0]),
        ("G", 3, [10.0, 13.0]),
        ("G", -3, [10.0, 13.0]),
    ] {
        let found = ["MIN", "MAX"].map(|sense| {
            let text = format!("OBJSENSE\n {sense}\nROWS\n N c\n {row} r\nCOLUMNS\n x c 1 r 1\nRHS\n r 10\nRANGES\n r {range}\nENDATA\n");
            optimum(&read(text).unwrap())
        });
        assert_eq!(found, ends, "{row} {range}");
    }
}

#[test]
fn every_bound_type_is_read_in_the_columns_own_scale() {
    for (marker, bounds, expected) in [
        ("INTEND", "", (0.0, INF)),
        ("INTEND", " UP b x 4", (0.0, 4.0)),
        ("INTEND", " UP x -4", (-INF, -4.0)),
        ("INTEND", " UP b x -4\n LO b x -6", (-6.0, -4.0)),
        ("INTEND", " MI b x", (-INF, INF)),
        ("INTEND", " LO b x 2\n PL x", (2.0, INF)),
        ("INTEND", " FR b x", (-INF, INF)),
        ("INTEND", " FX b x -1D1", (-10.0, -10.0)),
        ("INTEND", " BV b x", (0.0, 1.0)),
        ("INTEND", " LI b x 2\n UI b x 3", (2.0, 3.0)),
        ("INTEND", " LO b x -1e30\n UP b x 1e30", (-INF, INF)),
        ("INTORG", "", (0.0, 1.0)),
        ("INTORG", " LO b x 0", (0.0, INF)),
    ] {
        let text = format!(
            "ROWS\n N c\n L r\n L s\nCOLUMNS\n m 'MARKER' '{marker}'\n x r -2 s -4\nBOUNDS\n{bounds}\nENDATA\n"
        );
        let found = read(text).unwrap().bounds(ArcId::from_index(0));
        assert_eq!(found, expected, "{marker}{bounds}");
    }
}

#[test]
fn a_fixed_file_with_blanks_in_names_is_answered_in_its_own_signs() {
    let text = "\
*SENSE:Maximize
NAME          two words
ROWS
 N  gain
 N  other
 G  row 1
COLUMNS
    col 1     gain      3              row 1     -2
              other     7
RHS
              row 1     -8             gain      -10
ENDATA
";
    let problem = read(text).unwrap();
    assert_eq!(problem.arc_label(ArcId::from_index(0)), "col 1");
    let json = answer(&problem);
    assert_eq!(json["objective"], 22.0);
    assert_eq!(json["flows"][0], 4.0);
    assert_eq!(json["potentials"][0], -1.5);
}

#[test]
fn names_that_other_readers_would_trip_on_are_not_written() {
    for name in ["name", "OBJSENSE", "QSection", "a b", "$x"] {
        let problem = read(format!("name,from,to\n{name},a,\n")).unwrap();
        let mut text = Vec::new();
        let notes = write_problem(&problem, Format::Mps, &mut text).unwrap();
        assert!(notes[0].starts_with("columns are numbered"), "{name}");
        assert!(String::from_utf8(text).unwrap().contains("\n A1 a 1\n"));
    }
}

#[test]
fn messages_name_line_and_cause() {
    insta::assert_snapshot!(messages(
        Format::Mps,
        &[
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n y q 1\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n x r 2\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nBOUNDS\n SC b x 4\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nBOUNDS\n UP b x 5\n UP b x -4\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nRHS\n a r 1\n b r 2\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nSOS\n S1 SOS s\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nENDATA\nNAME\nQUADOBJ\n x x 1\nENDATA\n",
            "ROWS\n E r\n E s\n E t\nCOLUMNS\n x r 1 s 1\n x t 1\n y r 1 s 2\n z t 1\nENDATA\n",
            "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n    y         c         1              r         1                r 2\nENDATA\n",
            "OBJSENSE UP\n",
        ]
    ));
}

#[test]
fn a_writer_that_drops_the_sense_is_warned_of_until_the_sense_is_given() {
    let text = "ROWS\n N OBJROW\n L r\nCOLUMNS\n x OBJROW 2 r 1\nRHS\n b r 4\nENDATA\n";
    assert!(read(text).unwrap().warnings()[0].contains("--maximize"));
    assert!(
        read(format!("OBJSENSE MIN\n{text}"))
            .unwrap()
            .warnings()
            .is_empty()
    );
    let maximized = Reader::new()
        .with_maximization()
        .read("in", text.as_bytes())
        .unwrap();
    assert_eq!((optimum(&maximized), maximized.warnings().len()), (8.0, 0));
}
