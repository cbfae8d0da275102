//! One call of one entry point.

use std::fmt;

use super::values::Values;
use super::{Command, Entry, FIXED_ONE, Param, Scalar, enums};

/// How many contexts one case may use. The first two share their lists, buffers and shaders.
pub const CONTEXTS: usize = 3;

/// The context that shares nothing.
pub const LONE_CONTEXT: usize = 2;

/// Stands for an object's name, whatever number the target chooses. It prints as `name1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ObjectName(u8);

impl ObjectName {
    /// The one that prints with this number.
    pub fn new(number: u8) -> ObjectName {
        ObjectName(number)
    }

    /// The number that it prints with.
    pub fn number(self) -> u8 {
        self.0
    }
}

impl fmt::Display for ObjectName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "name{}", self.0)
    }
}

/// What ties a call to the others of its case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Links {
    context: u8,
    result: Option<ObjectName>,
    /// One bit for each value that is the number of an [`ObjectName`].
    names: u16,
}

/// An entry point with its arguments, each already rounded to its C type.
///
/// It prints as in C, without output pointers, and parses back to the same bits.
#[derive(Clone, Debug)]
pub struct Call {
    entry: Entry,
    values: Values,
    links: Links,
}

impl Call {
    /// A call with these arguments, arrays spread out and `GLfixed` values raw.
    ///
    /// # Panics
    /// If the entry point cannot take this number of values.
    pub fn new<V: Copy + Into<f64>>(entry: Entry, values: &[V]) -> Call {
        let count = values.len();
        Call::checked(entry, values).unwrap_or_else(|| panic!("{entry} cannot take {count} values"))
    }

    /// As [`Call::new`], but `None` for a wrong number of values.
    pub fn checked<V: Copy + Into<f64>>(entry: Entry, values: &[V]) -> Option<Call> {
        if !entry.can_take(values.len()) {
            return None;
        }
        let mut values = Values::of(values.iter().map(|&value| value.into()));
        let (all, mut start) = (&mut *values, 0);
        for &param in entry.params() {
            let scalar = entry.type_in_call(param.scalar(), &all[..start]);
            let end = start + entry.values_of(param, all.len());
            let own = all[start..end].iter_mut();
            match scalar {
                Scalar::Double => {}
                Scalar::Float => own.for_each(|value| *value = Scalar::Float.narrow(*value)),
                _ => own.for_each(|value| *value = scalar.narrow(*value)),
            }
            start = end;
        }
        Some(Call { entry, values, links: Links::default() })
    }

    /// A call of an entry point that takes no values.
    pub fn bare(entry: Entry) -> Call {
        Call::new::<f64>(entry, &[])
    }

    /// The same call of a stand-in for its entry point.
    pub fn spelt_as(&self, entry: Entry) -> Call {
        Call { links: self.links, ..Call::new(entry, self.values()) }
    }

    /// This call for the context that `other` is for.
    #[inline]
    pub fn beside(mut self, other: &Call) -> Call {
        self.links.context = other.links.context;
        self
    }

    /// The call for another context than the first, 0. `None` from [`CONTEXTS`] on.
    #[inline]
    pub fn on_context(mut self, context: usize) -> Option<Call> {
        self.links.context = (context < CONTEXTS).then_some(context as u8)?;
        Some(self)
    }

    /// The call whose result later calls know as `name`. `None` unless it returns a `GLuint`.
    pub fn with_result_name(mut self, name: ObjectName) -> Option<Call> {
        self.links.result = Some(name);
        (self.entry.returns() == Some(Scalar::Uint)).then_some(self)
    }

    /// The call with `name` as its value at `index`. `None` unless that is a `GLuint`.
    pub fn with_name_at(mut self, index: usize, name: ObjectName) -> Option<Call> {
        self.entry.value_types().nth(index).filter(|&scalar| scalar == Scalar::Uint)?;
        self.links.names |= 1_u16.checked_shl(index as u32)?;
        self.values[index] = name.0.into();
        Some(self)
    }

    /// The call as GL gets it: with a number for each object name, and for the current context.
    pub fn resolved(&self, number_of: impl Fn(ObjectName) -> u32) -> Call {
        let value = |(index, &value)| self.name_at(index).map_or(value, |it| number_of(it).into());
        let values = Values::of(self.values.iter().enumerate().map(value));
        Call { entry: self.entry, values, links: Links::default() }
    }

    /// The context that it is for.
    #[inline]
    pub fn context(&self) -> usize {
        self.links.context.into()
    }

    /// What later calls know its result as.
    #[inline]
    pub fn result_name(&self) -> Option<ObjectName> {
        self.links.result
    }

    /// The object name that the value at `index` stands for.
    #[inline]
    pub fn name_at(&self, index: usize) -> Option<ObjectName> {
        let is_name = self.links.names.unbounded_shr(index as u32) & 1 == 1;
        is_name.then(|| ObjectName(self.values[index] as u8))
    }

    /// Whether its result or one of its values is an [`ObjectName`].
    #[inline]
    pub fn has_names(&self) -> bool {
        self.links.result.is_some() || self.links.names != 0
    }

    /// The entry point.
    #[inline]
    pub fn entry(&self) -> Entry {
        self.entry
    }

    /// What the entry point does.
    #[inline]
    pub fn command(&self) -> Command {
        self.entry.command()
    }

    /// The arguments, arrays spread out, text as its bytes and `GLfixed` values raw.
    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether an array has another length than the one in [`Entry::params`].
    pub fn has_own_length(&self) -> bool {
        self.args().any(|(param, values)| values.len() != param.values())
    }

    /// The value at `index`, which is an enum, a mask or a name.
    #[inline]
    pub fn word(&self, index: usize) -> u32 {
        self.values[index] as u32
    }

    /// The `N` values from `first` on as real numbers: a `GLfixed` 65536 reads as 1.
    #[inline]
    pub fn reals<const N: usize>(&self, first: usize) -> [f64; N] {
        let reals: [f64; N] = *self.values[first..].first_chunk().expect("it has so many values");
        match self.entry.params().last().map(|param| param.scalar()) {
            Some(Scalar::Fixed) => reals.map(|raw| raw / FIXED_ONE),
            _ => reals,
        }
    }

    /// Each C parameter with its values, which are none for an output.
    #[inline]
    pub fn args(&self) -> impl Iterator<Item = (Param, &[f64])> {
        let mut rest = self.values();
        self.entry.params().iter().map(move |&param| {
            let count = self.entry.values_of(param, self.values.len());
            let (own, later) = rest.split_at(count);
            rest = later;
            (param, own)
        })
    }

    /// The type of a parameter's values in this call.
    #[inline]
    pub fn scalar_of(&self, param: Param) -> Scalar {
        self.entry.type_in_call(param.scalar(), &self.values)
    }

    /// The C type of an array's elements in this call, and their size in bytes.
    #[inline]
    pub fn element_of(&self, param: Param) -> (&'static str, usize) {
        let scalar = self.scalar_of(param);
        match self.entry.type_chooser().filter(|_| param == Param::INDICES).map(|at| self.word(at))
        {
            Some(enums::BYTE) => ("signed char", 1),
            Some(enums::SHORT) => ("short", 2),
            Some(enums::UNSIGNED_SHORT) => ("unsigned short", 2),
            _ => (scalar.c_name(), scalar.size()),
        }
    }

    /// The size in bytes of the array whose length the call chooses.
    pub fn array_size(&self) -> usize {
        let mut arrays = self.args().filter(|(param, _)| param.has_any_length());
        arrays.next().map_or(0, |(param, values)| values.len() * self.element_of(param).1)
    }
}

/// For the runner's own workers. The bytes differ between machines and releases.
#[doc(hidden)]
impl Call {
    #[inline]
    pub fn write_bytes(&self, out: &mut Vec<u8>) {
        let Links { context, result, names } = self.links;
        let (count, entry) = (self.values.len() as u32, self.entry as u16);
        let ([a, b, c, d], [e, f], [g, h]) =
            (count.to_ne_bytes(), entry.to_ne_bytes(), names.to_ne_bytes());
        let name = result.map_or(0, ObjectName::number);
        out.extend_from_slice(&[a, b, c, d, e, f, g, h, context, result.is_some().into(), name]);
        let start = out.len();
        out.resize(start + 8 * self.values.len(), 0);
        let room = out[start..].as_chunks_mut().0.iter_mut();
        room.zip(self.values()).for_each(|(bytes, value)| *bytes = value.to_ne_bytes());
    }

    /// Becomes what [`Call::write_bytes`] wrote at the start of `bytes`, and takes that.
    #[inline]
    pub fn read_bytes(&mut self, bytes: &mut &[u8]) -> Option<()> {
        let [a, b, c, d, e, f, g, h, context, has_result, name] =
            *bytes.split_off(..11)?.first_chunk()?;
        let entry = *Entry::ALL.get(usize::from(u16::from_ne_bytes([e, f])))?;
        let count =
            Some(u32::from_ne_bytes([a, b, c, d]) as usize).filter(|&it| entry.can_take(it))?;
        let values = bytes.split_off(..count.checked_mul(8)?)?.as_chunks().0;
        (usize::from(context) < CONTEXTS).then_some(())?;
        let values = values.iter().map(|&value| f64::from_ne_bytes(value));
        match self.values.len() == count {
            true => self.values.iter_mut().zip(values).for_each(|(place, value)| *place = value),
            false => self.values = Values::of(values),
        }
        let result = (has_result != 0).then_some(ObjectName(name));
        (self.entry, self.links) =
            (entry, Links { context, result, names: u16::from_ne_bytes([g, h]) });
        Some(())
    }
}

impl PartialEq for Call {
    #[inline]
    fn eq(&self, other: &Call) -> bool {
        let bits = |value: &f64| value.to_bits();
        (self.entry, self.links) == (other.entry, other.links)
            && self.values.iter().map(bits).eq(other.values.iter().map(bits))
    }
}

impl Eq for Call {}

impl std::hash::Hash for Call {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.entry, self.links).hash(state);
        for value in self.values() {
            state.write_u64(value.to_bits());
        }
    }
}
