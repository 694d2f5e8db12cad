//! CALVIN link tables.

use gainflow_io::*;

use crate::common::*;

#[test]
fn links_are_read_as_they_really_come() {
    let header = "i,j,k,cost,amplitude,lower_bound,upper_bound";
    let named: String = LINKS.lines().map(|row| format!("x,{row}\r\n")).collect();
    for text in [
        format!("{header}\n{LINKS};\n"),
        format!("Links of 2001\ni,j,k,c,a,l,u\n{};", LINKS.trim_end()),
        format!("link,{header}\r\n{named}"),
        named,
        LINKS.replace(",8\n", ",\n"),
        LINKS.replace(",8\n", ",1.00E+12\n"),
        LINKS.replace(',', "\t"),
    ] {
        let json = answer(&read(&text).unwrap());
        assert_eq!(json["objective"], 18.0, "{text}");
        assert_eq!(json["flows"], serde_json::json!([6.0, 6.0]), "{text}");
    }
}

#[test]
fn messages_name_line_and_cause() {
    insta::assert_snapshot!(messages(
        Format::Calvin,
        &[
            "a,b,0,1,0,0,5\n",
            "a,b,0,1,1,6,5\n",
            "a,b,0,1,1,0,5\nb,c,0,1",
            "a,b,0,,1,0,5\n",
            "a,b,0,1,1,0\nb,c,0,1,1,0,5\n",
            "i,j,k,amplitude,cost,lb,ub\na,b,0,1,2,0,5\n",
            "i,j,k,c,a,l,u\n",
        ]
    ));
}

#[test]
fn a_header_that_lacks_a_column_is_still_recognised() {
    let error = read("i,j,k,cost\na,b,0,1\n").unwrap_err();
    assert!(error.cause().contains("amplitude"), "{error}");
}

#[test]
fn a_misspelt_node_gets_a_hint() {
    let problem = read("SOURCE,Shasta,0,1,1,0,5\nShasta,SINK,0,1,1,0,5\nShatsa,SINK,0,1,1,0,5\n");
    assert_eq!(
        problem.unwrap().warnings(),
        [r#"node "Shatsa" is named only once; the nearest name is "Shasta""#]
    );
}
