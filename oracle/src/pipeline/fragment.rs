//! The color of a primitive's pixels, and the size of a point.

use orthodox_cases::Rule;
use orthodox_cases::enums::*;

use super::corner::Corner;
use super::number::{Number, Source, Varying};
use super::shading::Slots;
use super::state::Vector;
use super::vertex::Stage;
use super::{Gl, Modelled};
use crate::bound::Bound;
use crate::numeric::{Ball, Radius};
use crate::picture::{Paint, WIDEST_GREEN};
use crate::shader::{Binary, Kind, Slot};

/// How far, in texels, a lookup may be from the exact place, beyond its allowance.
const SUBTEXEL: f64 = 1.0 / 32.0;

/// The target chooses how finely texels are stored. The coarsest format that GL names has four bits.
const TEXEL_STEP: f64 = 1.0 / 15.0;

/// Nothing bounds the error of an exponential, or of any fog factor, which hardware takes from a table.
pub(super) const TABLE_SLACK: f64 = 1.0 / 32.0;

/// The operations of interpolating, even between equal values: three products, two sums, a division.
const INTERPOLATION: usize = 6;

const VARIES: &str =
    "a line or polygon whose color varies widely, or that spans more than four texels";

impl Gl<'_> {
    /// One color stands for the whole primitive: the range of all that lies between its corners.
    pub(super) fn paint(&self, corners: &[&Corner]) -> Modelled<Paint> {
        let stage = self.stage();
        let between = |(slot, first): (&Slot, &Varying)| {
            (
                slot.clone(),
                corners[1..].iter().fold(first.clone(), |all, it| all.towards(&it.slots[slot])),
            )
        };
        let mut slots: Slots = corners[0].slots.iter().map(between).collect();
        let (green, rule) = match self.context.shader(Kind::Fragment) {
            Some(shader) => {
                let rounded = |it: &Ball| {
                    it.clone().widened(
                        stage.arithmetic.rounded(it.value, Radius::ZERO) * INTERPOLATION as f64,
                    )
                };
                slots
                    .values_mut()
                    .flat_map(|it| &mut it.numbers)
                    .for_each(|it| *it = it.map(rounded));
                let outputs = stage.run(shader, &slots, &self.pipeline.primitive.uniforms)?;
                let (green, rule) = stage.green_of(&outputs)?;
                (green.map(|it| it.clamped(0.0, 1.0)), rule)
            }
            None => stage.fixed_green(&slots, corners)?,
        };
        let rule = green.source.as_ref().map_or(rule, Source::rule);
        let is_wide = |it: &Ball| it.radius.is_bounded() && it.radius.allowed > WIDEST_GREEN;
        if corners.len() > 1 && green.choices.iter().any(is_wide) {
            return Err(VARIES);
        }
        Ok(stage.paint(&green, rule))
    }
}

impl Stage<'_> {
    pub(super) fn paint(&self, green: &Number, rule: Rule) -> Paint {
        let bound =
            |it: &Ball| Bound::around(it.value, it.radius + Radius::both(self.frame_step()));
        Paint {
            greens: green.choices.iter().map(bound).collect(),
            rule,
            shows: green.source.as_ref().map(Source::text),
        }
    }

    fn green_of(&self, slots: &Slots) -> Modelled<(Number, Rule)> {
        let color = slots.get(&Slot::Color).ok_or("a draw whose vertex shader writes no color")?;
        let rule = color.rules.first().copied().unwrap_or(Rule::ObservePixels);
        match color.open {
            Some(Rule::ObserveNormal) => {
                Err("lighting where the eye's w is not 1, or a light's neither 0 nor 1")
            }
            Some(_) => Ok((self.arithmetic.unknown().into(), rule)),
            None => Ok((color.numbers[1].clone(), rule)),
        }
    }

    fn fixed_green(&self, slots: &Slots, corners: &[&Corner]) -> Modelled<(Number, Rule)> {
        let (mut green, mut rule) = self.green_of(slots)?;
        for unit in self.textured_units() {
            let coordinates = slots
                .get(&Slot::TexCoord(unit))
                .ok_or("texturing with coordinates that a shader has not written")?;
            let texel = match self.texel(&coordinates.vector())? {
                None if corners.len() > 1 && coordinates.open.is_none() => return Err(VARIES),
                texel => texel.unwrap_or_else(|| self.arithmetic.unknown().into()),
            };
            green = green.binary(Binary::Multiply, &texel);
            let is_rarer =
                |rule: &&Rule| **rule == Rule::ApplyReflection || corners[0].eye.is_none();
            rule = coordinates.rules.iter().find(is_rarer).copied().unwrap_or(Rule::ApplyTexture);
        }
        if self.state.is_on(FOG, 0) {
            (green, rule) =
                (green.binary(Binary::Multiply, &self.fog(corners)?.into()), Rule::ApplyFog);
        }
        Ok((green, rule))
    }

    /// What a nearest, repeating lookup may find. `None` if that is more than a few texels.
    pub(super) fn texel(&self, coordinates: &Vector) -> Modelled<Option<Number>> {
        let texture = &self.state.texture;
        let texels = texture.texels.filter(|_| texture.nearest_filters.len() == 2);
        let texels =
            texels.ok_or("texturing without a known image and both filters at GL_NEAREST")?;
        let [s, t, _, q] = &coordinates.balls;
        let indices = |coordinate: &Ball| {
            let [low, high] = (coordinate / q).ends().map(|it| 4.0 * it);
            let (first, last) = ((low - SUBTEXEL).floor(), (high + SUBTEXEL).floor());
            let indices = (0..=(last - first) as usize)
                .map(move |at| (first + at as f64).rem_euclid(4.0) as usize);
            (last - first < 2.0).then_some(indices)
        };
        let is_usable = coordinates.open.is_none() && q.value > 0.0;
        let (Some(columns), Some(rows), true) = (indices(s), indices(t), is_usable) else {
            return Ok(None);
        };
        let found =
            rows.flat_map(|row| columns.clone().map(move |column| texels[4 * row + column]));
        let stored =
            |it: Bound| self.arithmetic.around(it.value, Radius::both(it.allowance() + TEXEL_STEP));
        Ok(Some(Number { choices: found.map(stored).collect(), source: None }))
    }

    /// `apply.fog`: the share of a color that is left. The fog's own color is black.
    fn fog(&self, corners: &[&Corner]) -> Modelled<Ball> {
        let (mut near, mut far, mut sides) = (f64::INFINITY, 0.0_f64, [false; 2]);
        for corner in corners {
            let eye = corner.eye.as_ref().ok_or("fog beside a vertex shader")?;
            let [low, high] = self.distance(eye).ok_or("fog where the eye's w is not 1")?.ends();
            (near, far) = (near.min(low), far.max(high));
            sides[usize::from(eye.balls[2].value > 0.0)] = true;
        }
        let near = if sides == [true; 2] { 0.0 } else { near.max(0.0) };
        let number = |name, initial| self.state.fog.get(&name).copied().unwrap_or(initial);
        let (density, start, end) =
            (number(FOG_DENSITY, 1.0), number(FOG_START, 0.0), number(FOG_END, 1.0));
        let exponential =
            |power| [far, near].map(|distance| (-(density * distance).powi(power)).exp());
        let ([low, high], slack) = match number(FOG_MODE, EXP.into()) as u32 {
            LINEAR => {
                let [start, end] = [start, end].map(|it| self.arithmetic.argument(it));
                let share = &(&end - &self.arithmetic.between(near, far)) / &(&end - &start);
                (share.ends().map(|it| it.clamp(0.0, 1.0)), TABLE_SLACK.max(self.color_step()))
            }
            EXP => (exponential(1), TABLE_SLACK),
            _ => (exponential(2), TABLE_SLACK),
        };
        Ok(self.arithmetic.between(low, high).widened(Radius::both(slack)))
    }

    /// `apply.point-size`: the least and the most that it may be. `None` for the initial size.
    pub(super) fn point_size(&self, point: &Corner) -> Modelled<Option<[f64; 2]>> {
        let size = self.state.point_size.unwrap_or(1.0);
        let [a, b, c] = self.state.point_attenuation.unwrap_or([1.0, 0.0, 0.0]);
        if [a, b, c] == [1.0, 0.0, 0.0] {
            return Ok((size != 1.0).then_some([size; 2]));
        }
        let eye = point.eye.as_ref().filter(|eye| eye.balls[3].equals(1.0));
        let eye = eye
            .ok_or("a point's attenuation beside a vertex shader, or where the eye's w is not 1")?;
        let at = |distance: f64| size / (a + b * distance + c * distance * distance).sqrt();
        let [near, far] = self.length(&eye.balls).ends().map(|it| it.max(0.0));
        // The root may come from a table, and a point below one pixel may fade away.
        let sizes = [at(far) * (1.0 - TABLE_SLACK), at(near) * (1.0 + TABLE_SLACK)];
        (sizes[0] >= 1.0 && sizes[1].is_finite())
            .then_some(Some(sizes))
            .ok_or("a point that is attenuated below one pixel, or without end")
    }
}
