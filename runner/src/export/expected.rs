//! The oracle's expected values for a case, as JSON for other harnesses.

use std::collections::BTreeMap;

use orthodox_cases::{Capabilities, Case, Stack, enums};
use orthodox_oracle::{Answer, Bound, Expectation, Oracle, Script, Written};
use serde_json::{Value, json};

/// A stack's name as a JSON key: `modelview`, `texture0`.
pub(crate) fn stack_key(stack: Stack) -> String {
    stack.to_string().replace(' ', "")
}

/// With no target to observe, each bound is that of the chain from the stack's last load.
pub(crate) fn expected(case: &Case, target: &Capabilities) -> Value {
    let rules: Value = case.rules.iter().map(|rule| rule.id()).collect();
    let mut json = json!({ "id": case.id, "about": case.about, "rules": rules });
    match Script::new(case, target) {
        Ok(script) => json["calls"] = calls(&script, target).into(),
        Err(obstacle) => json["skip"] = obstacle.refusal.to_string().into(),
    }
    json
}

fn calls(script: &Script, target: &Capabilities) -> Vec<Value> {
    let mut oracle = Oracle::new(target, &script.absent);
    let mut commands_seen = BTreeMap::new();
    let mut calls = Vec::new();
    for line in &script.lines {
        let Expectation { raised, answer, undefined, .. } =
            oracle.step(&line.call).expect("the script was accepted");
        let machine = oracle.machine();
        let errors = raised.iter().map(|raised| {
            let codes: Value = raised.codes.iter().map(enums::text).collect();
            json!({ "any_of": codes, "optional": raised.optional, "rule": raised.rule.id() })
        });
        let changed = oracle.changes().filter(|(stack, change)| {
            commands_seen.insert(*stack, change.commands) != Some(change.commands)
        });
        let stacks = changed.filter_map(|(stack, _)| {
            let mut json = numbers(&oracle.top(stack)?.bounds);
            json["depth"] = machine.depth(stack).into();
            Some((stack_key(stack), json))
        });
        let mut json = json!({
            "call": line.call.to_string(),
            "errors": errors.collect::<Value>(),
            "mode": enums::text(machine.mode()),
            "unit": machine.unit(),
            "stacks": stacks.collect::<Value>(),
        });
        if let Some(answer) = answer {
            json["answer"] = answer_json(&answer);
        }
        if let Some(rule) = undefined {
            calls.push(json!({ "call": json["call"], "undefined": rule.id() }));
            break;
        }
        calls.push(json);
    }
    calls
}

fn answer_json(answer: &Answer) -> Value {
    let mut json = match &answer.output {
        Written::Nothing => numbers(&[]),
        Written::Cells(_, bounds)
        | Written::Feedback(bounds, _)
        | Written::MantissaExponent(bounds) => numbers(bounds),
        Written::Pixels(_) | Written::Anything => json!({}),
    };
    json["result"] = answer.result.map(u32::cast_signed).into();
    json["may_fail"] = answer.may_fail.into();
    json
}

/// JSON has no infinity, so an end that nothing bounds is `null`.
fn numbers(bounds: &[Bound]) -> Value {
    let each = |number: fn(&Bound) -> f64| bounds.iter().map(number).collect::<Value>();
    json!({
        "values": each(|bound| bound.value),
        "least": each(|bound| bound.lawful()[0]),
        "greatest": each(|bound| bound.lawful()[1]),
    })
}
