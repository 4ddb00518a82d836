//! `compare`: its sizes are exact, and its chart is legible. Its times are not tested.

use prefixcode::Scheme;

use crate::sandbox::Sandbox;

#[test]
fn every_scheme_is_measured_beside_the_entropy() {
    let sandbox = Sandbox::with("in", "aaaabbcd".repeat(10));
    let report = sandbox.json("compare in --as bytes --json");
    assert_eq!([&report["symbols"], &report["distinct"], &report["timed_symbols"]], [80, 4, 80]);
    assert_eq!(report["entropy"], 1.75);
    let table = sandbox.text("compare in --as bytes");
    assert!(table.contains("entropy 1.750") && table.lines().all(|line| line.len() <= 100));
    for (at, scheme) in Scheme::all().enumerate() {
        let result = &report["schemes"][at];
        assert_eq!(result["scheme"], scheme.name());
        assert!(table.contains(&format!("\n{scheme} ")));
        if scheme.name() != "balanced" {
            assert_eq!(result["encoded_bits"], 140, "{scheme}");
        }
    }
}

#[test]
fn a_long_input_is_sized_whole_and_timed_in_part() {
    let bytes = [vec![b'a'; 2_000_000], vec![b'b'; 999_999], vec![b'c']].concat();
    let sandbox = Sandbox::new();
    let line = "compare - --as bytes --scheme canonical-table";
    let report = sandbox.pipe(&format!("{line} --json"), &bytes);
    let report: serde_json::Value = serde_json::from_slice(&report).unwrap();
    assert_eq!(report["schemes"][0]["encoded_bits"], 4_000_000);
    assert!((1_000_000..1_100_000).contains(&report["timed_symbols"].as_u64().unwrap()));
    assert!(String::from_utf8(sandbox.pipe(line, &bytes)).unwrap().contains("on a sample of"));
}

#[test]
fn with_no_file_a_large_sample_is_used_and_named() {
    let table = Sandbox::new().text("compare --scheme canonical-table");
    assert!(table.starts_with("Built-in sample"));
    let distinct = table.split(" distinct").next().unwrap().rsplit(' ').next().unwrap();
    assert!(distinct.replace(',', "").parse::<u32>().unwrap() > 300_000);
}

#[test]
fn an_empty_file_has_nothing_to_measure() {
    Sandbox::with("in", "").fails("compare in", "nothing to measure");
}

/// The left, top, right and bottom of each label, in a font of 6 pixels a letter.
#[cfg(unix)]
fn label_boxes(svg: &str) -> Vec<[f64; 4]> {
    let label = |line: &str| {
        let parts: Vec<&str> = line.split(['"', '>', '<']).collect();
        let (x, y): (f64, f64) = (parts[4].parse().unwrap(), parts[6].parse().unwrap());
        let width = 6.0 * parts[10].len() as f64;
        let anchor = ["start", "middle", "end"].iter().position(|&it| it == parts[8]).unwrap();
        let left = x - width * anchor as f64 / 2.0;
        [left, y - 10.0, left + width, y + 3.0]
    };
    svg.lines().filter(|line| line.starts_with("<text class=\"label")).map(label).collect()
}

#[cfg(unix)]
#[test]
fn the_plot_names_every_scheme_twice_and_no_labels_overlap() {
    // A tiny input crowds the points together.
    for text in [b"x".to_vec(), crate::sandbox::Random(1).prose(20_000)] {
        let sandbox = Sandbox::with("<a>&\x01.txt", text);
        sandbox.ok("compare <a>&\x01.txt --plot chart.svg");
        let svg = String::from_utf8(sandbox.read("chart.svg")).unwrap();
        assert!(svg.contains(">&lt;a&gt;&amp;\\u{1}.txt as "));
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
        for scheme in Scheme::all() {
            assert!(svg.matches(&format!(">{scheme}</text>")).count() >= 2);
        }
        let boxes = label_boxes(&svg);
        assert_eq!(boxes.len(), 2 * Scheme::all().len());
        for (at, one) in boxes.iter().enumerate() {
            for other in &boxes[..at] {
                let apart = |low: usize| one[low + 2] <= other[low] || other[low + 2] <= one[low];
                assert!(apart(0) || apart(1), "{one:?} {other:?}");
            }
        }
    }
}
