//! A variant behind rough edges, and what is left to see of it.

use orthodox::{Builtin, Call, Case, Command, Config, Context, Entry, Fuzzed, Output, Results};
use orthodox_cases::Stack;

use super::edge::{Edge, Part};
use crate::rig::{Driver, Variant, is_long, share};

pub(super) struct Layer {
    variant: Variant,
    edges: Vec<&'static Edge>,
    /// By the number of each entry point.
    exports: Vec<bool>,
}

impl Layer {
    pub(super) fn new(mut variant: Variant, edges: &[&'static Edge]) -> Layer {
        // The API comes first, as the least depths depend on it.
        let (apis, others): (Vec<&Edge>, _) =
            edges.iter().partition(|edge| edge.parts.contains(&Part::Api));
        let in_order = || apis.iter().chain(&others);
        variant.config = in_order().fold(variant.config, |config, edge| (edge.configure)(config));
        let beneath = Builtin::new(variant.config);
        let exports = Entry::ALL.iter().map(|&entry| {
            let offered = beneath.has(entry);
            (variant.exports)(entry) && in_order().fold(offered, |is, it| (it.exports)(entry, is))
        });
        Layer { variant, edges: edges.to_vec(), exports: exports.collect() }
    }

    /// The report on the shipped cases that `wanted` picks, less the long ones, or why there is none.
    pub(super) fn report(&self, wanted: impl Fn(usize, &Case) -> bool) -> Result<Results, String> {
        self.report_with_long_cases(|at, case| !is_long(case) && wanted(at, case))
    }

    pub(super) fn report_with_long_cases(
        &self,
        wanted: impl Fn(usize, &Case) -> bool,
    ) -> Result<Results, String> {
        orthodox::run_report(&share(wanted), || self.context()).map_err(|error| error.to_string())
    }

    pub(super) fn fuzz(&self, calls: u64) -> Result<Fuzzed, String> {
        orthodox::fuzz(1, calls, || self.context()).map_err(|error| error.to_string())
    }

    fn context(&self) -> RoughContext<'_> {
        RoughContext { layer: self, driver: Driver::new(self.variant) }
    }

    pub(super) fn config(&self) -> Config {
        self.variant.config
    }

    pub(super) fn has(&self, entry: Entry) -> bool {
        self.exports[entry as usize]
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        Entry::ALL.iter().copied().filter(|&entry| self.has(entry))
    }

    pub(super) fn can(&self, command: Command) -> bool {
        self.entries().any(|entry| entry.command() == command)
    }

    pub(super) fn spoils(&self, part: Part) -> bool {
        self.edges.iter().any(|edge| edge.parts.contains(&part))
    }

    pub(super) fn aborts_on_errors(&self) -> bool {
        self.edges.iter().any(|edge| edge.name == "errors_abort")
    }

    /// Whether anything shows the top of a stack: a sound query, or a vertex that goes through it.
    pub(super) fn shows(&self, stack: Stack) -> bool {
        use Command::*;
        let raster = self.can(RasterPos) && self.can(Get);
        let feedback = self.can(SetFeedbackBuffer);
        let pixels = self.can(ReadFrame) && (self.can(Vertex) || self.can(Draw));
        let by_vertex = match stack {
            Stack::Modelview | Stack::Projection => raster || feedback || pixels,
            Stack::Texture(unit) => {
                raster || feedback && unit == 0 || pixels && self.can(SetTexels)
            }
            Stack::Color | Stack::Program(_) => false,
        };
        by_vertex || self.can(Get) && !self.spoils(Part::MatrixQueries)
    }
}

struct RoughContext<'a> {
    layer: &'a Layer,
    driver: Driver,
}

impl Context for RoughContext<'_> {
    fn has(&self, entry: Entry) -> bool {
        self.layer.has(entry)
    }

    fn string(&mut self, name: u32) -> Option<String> {
        let text = self.driver.string(name)?;
        self.layer.edges.iter().try_fold(text, |text, edge| (edge.string)(name, text))
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        assert!(self.has(call.entry()), "{} is not exported", call.entry());
        let (edges, driver) = (&self.layer.edges, &mut self.driver);
        if !driver.has_started {
            edges.iter().for_each(|edge| _ = driver.offer(edge.start, call, out));
            driver.start(call, out);
        }
        let dealt_with = edges.iter().find_map(|edge| driver.offer(edge.before, call, out));
        let result = dealt_with.unwrap_or_else(|| driver.call(call, out));
        edges.iter().for_each(|edge| _ = driver.offer(edge.after, call, out));
        result
    }
}
