//! The commands in the manual work, and print what it says.

use crate::{Desk, checkout};

/// In `console` blocks, a line that starts with `$ infoset` is run, and the lines after it must be in
/// its output, in order. A line of `…` stands for any that are left out.
fn follow(page: &str) -> usize {
    let (desk, text) = (
        Desk::new(),
        std::fs::read_to_string(checkout().join(page))
            .unwrap()
            .replace("\r\n", "\n"),
    );
    let blocks = text
        .split("```console\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("$ infoset ").skip(1)) {
        let (line, expected) = example.split_once('\n').unwrap();
        let output = desk.text(line);
        let mut printed = output.lines().map(str::trim_end);
        for wanted in expected
            .lines()
            .filter(|wanted| !["", "…"].contains(wanted))
        {
            assert!(
                printed.any(|found| found == wanted),
                "{page}: infoset {line}\ndoes not print\n{wanted}\nin\n{output}"
            );
        }
        count += 1;
    }
    count
}

#[test]
fn the_tutorial_can_be_followed() {
    assert!(follow("docs/tutorial.md") >= 10);
}

#[test]
fn the_policy_guide_can_be_followed() {
    assert!(follow("docs/policy.md") >= 5);
}

#[test]
fn the_page_on_estimation_can_be_followed() {
    assert!(follow("docs/estimation.md") >= 2);
}

#[test]
fn the_readme_can_be_followed() {
    assert!(follow("README.md") >= 1);
}

#[test]
fn the_page_on_information_can_be_followed() {
    assert!(follow("docs/information.md") >= 5);
}

#[test]
fn the_page_on_identification_can_be_followed() {
    assert!(follow("docs/identification.md") >= 1);
}

#[test]
fn the_page_on_the_search_can_be_followed() {
    assert!(follow("docs/search.md") >= 1);
}
