//! What one target has: the input to planning and to the oracle.

use std::collections::BTreeSet;

use super::{Claims, Entry, Feature, Limit};

/// A target's claims, with the entry points, limits and queries that were found to back them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capabilities {
    claims: Claims,
    features: Vec<bool>,
    exported: Vec<bool>,
    /// Entry points that are tested though the claims do not cover them.
    admitted: BTreeSet<Entry>,
    limits: Vec<Option<i32>>,
    /// State queries that the claims promise but the target leaves unanswered.
    pub unanswered: BTreeSet<u32>,
    /// False if there was no version or extension string, so that the claims are only a floor.
    pub claims_are_known: bool,
    /// Whether pixels can be drawn and read back.
    pub has_frame: bool,
}

impl Capabilities {
    /// A target with these claims and entry points, whose limits are not yet known.
    pub fn new(claims: Claims, exports: impl Fn(Entry) -> bool) -> Capabilities {
        Capabilities {
            features: Feature::ALL.iter().map(|&feature| claims.offer(feature)).collect(),
            exported: Entry::ALL.iter().map(|&entry| exports(entry)).collect(),
            admitted: BTreeSet::new(),
            limits: vec![None; Limit::ALL.len()],
            unanswered: BTreeSet::new(),
            claims_are_known: true,
            has_frame: false,
            claims,
        }
    }

    /// The API, version and extensions.
    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    /// Whether the claims include `feature`.
    #[inline]
    pub fn offers(&self, feature: Feature) -> bool {
        self.features[feature as usize]
    }

    /// Whether it is desktop GL 1.0, whose rules differ in places. ES 1.0 follows those of GL 1.3.
    #[inline]
    pub fn is_gl_1_0(&self) -> bool {
        self.offers(Feature::Desktop) && self.claims.version < (1, 1)
    }

    /// Whether `entry` may be called. A symbol that the claims do not cover may be a stub.
    #[inline]
    pub fn has(&self, entry: Entry) -> bool {
        self.covers(entry) && self.exported[entry as usize]
    }

    /// Lets `entry` be called though the claims do not cover it.
    pub fn admit(&mut self, entry: Entry) {
        self.admitted.insert(entry);
    }

    #[inline]
    fn covers(&self, entry: Entry) -> bool {
        self.offers(entry.feature()) || self.admitted.contains(&entry)
    }

    /// `entry` itself if the claims cover it, else the stand-in that they cover.
    #[inline]
    pub fn spelling(&self, entry: Entry) -> Option<Entry> {
        if self.covers(entry) {
            return Some(entry);
        }
        entry.stand_ins().find(|other| self.offers(other.feature()))
    }

    /// The callable spelling of `entry`.
    #[inline]
    pub fn callable(&self, entry: Entry) -> Option<Entry> {
        self.spelling(entry).filter(|&entry| self.has(entry))
    }

    /// The entry points that the claims promise and the target lacks.
    pub fn missing_entries(&self) -> impl Iterator<Item = Entry> {
        let missing = |entry: &Entry| self.offers(entry.feature()) && !self.has(*entry);
        Entry::ALL.iter().copied().filter(|entry| !entry.is_optional()).filter(missing)
    }

    /// The value that the target reported, if it did.
    #[inline]
    pub fn limit(&self, limit: Limit) -> Option<i32> {
        self.limits[limit as usize]
    }

    /// Records a reported value.
    pub fn set_limit(&mut self, limit: Limit, value: i32) {
        self.limits[limit as usize] = Some(value);
    }

    /// The reported value, or else the least that the specification permits.
    #[inline]
    pub fn at_least(&self, limit: Limit) -> u32 {
        let least = || *limit.permitted(&self.claims).start();
        match self.offers(limit.feature()) {
            true => self.limit(limit).unwrap_or_else(least).max(0).cast_unsigned(),
            false => 0,
        }
    }

    /// How many texture units have a matrix stack.
    #[inline]
    pub fn coordinate_sets(&self) -> u32 {
        let limit = match self.limit(Limit::TextureCoords) {
            Some(_) => Limit::TextureCoords,
            None => Limit::TextureUnits,
        };
        self.at_least(limit).max(1)
    }

    /// How many texture units `glActiveTexture` accepts.
    pub fn selectable_units(&self) -> u32 {
        let images = match self.offers(Feature::CombinedUnits) {
            true => self.limit(Limit::CombinedUnits),
            false => self.limit(Limit::ImageUnits),
        };
        self.coordinate_sets().max(images.unwrap_or(0).max(0).cast_unsigned())
    }

    /// Whether the target reported every limit that the two counts of units rest on.
    pub fn units_are_known(&self) -> bool {
        let known = |limit: Limit| !self.offers(limit.feature()) || self.limit(limit).is_some();
        let images = match self.offers(Feature::CombinedUnits) {
            true => Limit::CombinedUnits,
            false => Limit::ImageUnits,
        };
        self.claims_are_known
            && [Limit::TextureUnits, Limit::TextureCoords, images].into_iter().all(known)
    }
}
