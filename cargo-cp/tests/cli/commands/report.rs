//! What the file holds. `scripts/check-report` tests it in a browser.

use super::*;
use crate::project::field;

#[test]
fn one_file_holds_every_section() {
    let project = study("next_date");
    let run = project.run("report --output report.html").exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("", "wrote report.html\n"));
    let page = project.read("report.html");
    for title in [
        "Specification",
        "Findings",
        "Cases",
        "Pairs",
        "Coverage",
        "Criteria",
    ] {
        assert!(page.contains(&format!("<h3>{title}</h3>")), "no {title}");
    }
    for text in [
        "<code>day.d30</code> is only for <code>!month.february</code>",
        "pairwise</span></th><td>58 of 58</td>",
        "pairwise (current)</th><td>58</td><td>21*</td>",
    ] {
        assert!(page.contains(text), "no {text}");
    }
    for reference in ["http:", "https:", " src=", "<link", "url(", "@import"] {
        assert!(!page.contains(reference), "it has {reference}");
    }
    assert_eq!(project.run("report").stdout, page);
}

#[test]
fn text_stays_text() {
    let project = Project::with_lib(
        r#"/// </script><b>one</b> &amp;
        #[cp_test]
        fn f(#[values("</script>", "\"><b>two")] a: &str, #[values("<!--", "x")] b: &str) {}"#,
    );
    let run = project.run("report").exits(0);
    let page = run
        .prints("&lt;/script&gt;&lt;b&gt;one&lt;/b&gt; &amp;amp;")
        .stdout;
    let counts = ["</script>", "<b>two", "<!--"].map(|text| page.matches(text).count());
    assert_eq!(counts, [1, 0, 0]);
}

#[test]
fn backticks_in_a_condition_are_not_taken_for_quotes() {
    let project = Project::with_lib(
        "#[cp_test]
        #[category(both { yes: a == '`' && b == '`', no: _ })]
        #[category(same { yes: a == b, no: _ })]
        fn f(a: char, b: char) {}",
    );
    let run = project.run("report").exits(0);
    run.prints("`both.yes` means `a == '`' &amp;&amp; b == '`'`");
}

#[test]
fn results_bring_what_locate_says() {
    let project = study("next_date");
    let json = project.run("cases --format json").json();
    let names = field(&json["specifications"][0]["cases"], "name");
    let line = |name: &&str| match name.contains("december") {
        true => format!("test next_day::{name} ... FAILED\n"),
        false => format!("test next_day::{name} ... ok\n"),
    };
    project.write("run.txt", names.iter().map(line).collect::<String>());
    let located = project.run("locate --results run.txt").exits(1).stdout;
    let run = project.run("report --results run.txt").exits(0);
    let page = run.prints("1. month.december (in 5 failing cases)").stdout;
    assert!(page.contains(&located.replace('&', "&amp;")), "{located}");
    assert_eq!(page.matches("class=\"mark failed\"").count(), 5);
    assert_eq!(page.matches("class=\"mark passed\"").count(), 16);

    project.write("run.txt", "test other::base ... ok\n");
    let run = project.run("report --results run.txt").exits(2);
    run.says("run.txt has no result for these specifications");
}

#[test]
fn errors_and_unread_specifications_are_in_it() {
    let hidden = "macro_rules! m { () => { #[cp_test] fn hidden(#[values(1)] a: u8) {} } }";
    Project::with_lib(&format!("{OVERLAP}{GAP}{hidden}"))
        .run("report")
        .exits(1)
        .says("error[overlap]")
        .prints("error[overlap]")
        .prints("<code>n &gt; 5</code>")
        .prints("warning[gap]")
        .prints("[unread]")
        .prints("pairwise, 2 cases");
}
