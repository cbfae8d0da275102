//! The top-level modules of the runner, and of the oracle, never import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use rstest::rstest;

/// The modules that each top-level module imports from.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn tokens(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// What follows `keyword::`, if the code starts with that.
fn after<'a>(keyword: &str, code: &'a [TokenTree]) -> Option<&'a [TokenTree]> {
    match code {
        [first, a, b, rest @ ..] if is(first, keyword) && is(a, ":") && is(b, ":") => Some(rest),
        _ => None,
    }
}

/// What follows `crate::`, or as many `super::` as reach the root from `depth` modules down.
fn after_root(code: &[TokenTree], depth: usize) -> Option<&TokenTree> {
    after("crate", code).or((0..depth).try_fold(code, |code, _| after("super", code)))?.first()
}

/// Adds the names that `code`, which is `depth` modules down, takes from the crate's root.
fn add_root_names(code: &[TokenTree], depth: usize, names: &mut Vec<String>) {
    for (at, token) in code.iter().enumerate() {
        match after_root(&code[at..], depth) {
            Some(TokenTree::Group(list)) => {
                let list = tokens(list.stream());
                let paths = list.split(|token| is(token, ","));
                names.extend(paths.filter_map(<[_]>::first).map(ToString::to_string));
            }
            name => names.extend(name.map(ToString::to_string)),
        }
        if let TokenTree::Group(group) = token {
            let is_module = at >= 2 && is(&code[at - 2], "mod");
            add_root_names(&tokens(group.stream()), depth + usize::from(is_module), names);
        }
    }
}

/// The module that each name re-exported by `lib.rs` comes from.
fn reexports(root: &[TokenTree]) -> BTreeMap<String, String> {
    let mut homes = BTreeMap::new();
    for item in root.split(|token| is(token, ";")) {
        let Some(at) = item.iter().position(|token| is(token, "use")) else { continue };
        let path = after("crate", &item[at + 1..]).unwrap_or(&item[at + 1..]);
        let names = match &path[path.len() - 1] {
            TokenTree::Group(list) => tokens(list.stream()),
            name => vec![name.clone()],
        };
        let names = names.split(|token| is(token, ",")).filter_map(<[_]>::last);
        homes.extend(names.map(|name| (name.to_string(), path[0].to_string())));
    }
    homes
}

fn imports(src: &Path) -> Imports {
    let read = |path: &Path| tokens(fs::read_to_string(path).unwrap().parse().unwrap());
    let homes = reexports(&read(&src.join("lib.rs")));
    let mut imports = Imports::new();
    let pattern = format!("{}/**/*.rs", glob::Pattern::escape(src.to_str().unwrap()));
    for file in glob::glob(&pattern).unwrap().map(Result::unwrap) {
        let path = file.strip_prefix(src).unwrap().with_extension("");
        let module = path.iter().next().unwrap().to_str().unwrap();
        let mut names = Vec::new();
        add_root_names(&read(&file), path.iter().filter(|&part| part != "mod").count(), &mut names);
        assert!(!names.contains(&"*".into()), "{file:?} imports all of the crate's root");
        let used = names.iter().map(|name| homes.get(name).unwrap_or(name));
        imports.entry(module.into()).or_default().extend(used.filter(|&it| it != module).cloned());
    }
    imports
}

/// Every import that is part of a circle.
fn circular_imports(src: &Path) -> Vec<String> {
    let imports = imports(src);
    let leads_to = |start: &String, goal: &String| {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(module) = waiting.pop() {
            let used = imports.get(module).into_iter().flatten();
            waiting.extend(used.filter(|&next| reached.insert(next)));
        }
        reached.contains(goal)
    };
    let pairs = imports.iter().flat_map(|(from, used)| used.iter().map(move |to| (from, to)));
    pairs
        .filter(|(from, to)| leads_to(to, from))
        .map(|(from, to)| format!("{from} -> {to}"))
        .collect()
}

#[rstest]
#[case::runner("src")]
#[case::oracle("../oracle/src")]
fn no_modules_import_each_other_in_a_circle(#[case] src: &str) {
    let circular = circular_imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join(src));
    assert!(circular.is_empty(), "{circular:#?}");
}

/// `a` imports `b`, and `b` imports `c`, so there is a circle if a file of `c` imports `a`.
#[rstest]
#[case::plain("c.rs", "use crate::a::A;", true)]
#[case::in_a_list("c.rs", "use crate::{d::{D, E}, a};", true)]
#[case::reexported("c.rs", "use crate::Renamed;", true)]
#[case::in_a_macro("c.rs", "fn f() { dbg!(crate::a::A); }", true)]
#[case::by_super("c/mod.rs", "use super::a::A;", true)]
#[case::from_below("c/inner.rs", "use super::super::a::A;", true)]
#[case::own_submodule("c/inner.rs", "use super::a::A;", false)]
#[case::from_an_inline_module("c.rs", "mod tests { use super::a; }", false)]
#[case::only_mentioned("c.rs", "/// crate::a\nconst A: &str = \"crate::a\";", false)]
fn a_made_up_circle_is_found(#[case] file: &str, #[case] code: &str, #[case] is_circle: bool) {
    let src = tempfile::tempdir().unwrap();
    fs::create_dir(src.path().join("c")).unwrap();
    let root = ("lib.rs", "pub use a::{A as Renamed, Other};");
    for (file, code) in [root, ("a.rs", "use crate::b;"), ("b.rs", "use crate::c;"), (file, code)] {
        fs::write(src.path().join(file), code).unwrap();
    }
    let expected: &[&str] = if is_circle { &["a -> b", "b -> c", "c -> a"] } else { &[] };
    assert_eq!(circular_imports(src.path()), expected);
}
