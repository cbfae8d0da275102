//! The second axis: clean and broken implementations behind the rough edges of real small layers.
//!
//! An edge is laid over any variant, alone or with another. The plain tests try a few, and the ignored
//! ones try more and print their figures. `EDGES='no_load, says_es_2 + errors_abort'` in the
//! environment has them try those instead, and `EDGES=all` each edge and pair. `MUTANTS` names mutants.

mod clean;
mod edge;
mod edges;
mod fuzzing;
mod guilt;
mod layer;
mod pinning;
mod queries;

use edge::Edge;
use edges::ALL;

/// The edges that one implementation has.
type Edges = Vec<&'static Edge>;

const SEEDED_PAIRS: usize = 12;
/// As rlsw, libdragon, picaGL and vitaGL have them.
const REAL_PAIRS: [&str; 4] = [
    "depths_are_garbage + no_load",
    "matrices_abort + errors_abort",
    "matrices_are_unwritten + starts_with_zeros",
    "depths_are_refused + says_es_2",
];

/// The edges of a title such as `no_load + errors_abort`.
fn named(title: &str) -> Edges {
    title.split(" + ").map(|name| ALL.iter().find(|edge| edge.name == name).expect(name)).collect()
}

fn title(edges: &[&Edge]) -> String {
    edges.iter().map(|edge| edge.name).collect::<Vec<_>>().join(" + ")
}

/// Each edge alone, and then pairs. Two edges in one part would hide each other, so are no pair.
fn singles_and_pairs() -> Vec<Edges> {
    let mut pairs = Vec::new();
    for (at, first) in ALL.iter().enumerate() {
        let apart = |second: &&Edge| !second.parts.iter().any(|part| first.parts.contains(part));
        pairs.extend(ALL[at + 1..].iter().filter(apart).map(|second| vec![first, second]));
    }
    fastrand::Rng::with_seed(1).shuffle(&mut pairs);
    pairs.truncate(SEEDED_PAIRS);
    let upside_down = named("triangles_only + top_row_first");
    let singles = ALL.iter().map(|edge| vec![edge]);
    singles.chain(REAL_PAIRS.map(named)).chain([upside_down]).chain(pairs).collect()
}

/// Runs `check` behind the `usual` edges, and fails at the end if it had any complaint.
fn check_all(usual: &str, check: impl Fn(&[&'static Edge]) -> Vec<String>) {
    let all = match std::env::var("EDGES").as_deref().unwrap_or(usual) {
        "all" => singles_and_pairs(),
        "singles" => ALL.iter().map(|edge| vec![edge]).collect(),
        titles => titles.split(',').map(|title| named(title.trim())).collect(),
    };
    let mut failed = Vec::new();
    for edges in &all {
        let complaints = check(edges);
        complaints.iter().for_each(|complaint| println!("  FAILS: {complaint}"));
        failed.extend(complaints.first().map(|_| title(edges)));
    }
    println!("{} of {} edges and pairs pass", all.len() - failed.len(), all.len());
    assert!(failed.is_empty(), "{failed:#?}");
}
