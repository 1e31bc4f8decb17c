//! The layers keep the user's language, unless that is C23. There `char *malloc();` takes no
//! arguments, and no option brings old C back. So a source that is not C23 is compiled as C17.

use super::command_line::{Kind, Stage};
use super::first_run::FirstRun;
use super::invocation::Invocation;
use super::preprocess::{self, Preprocessed};
use super::treatment::{self, Messages, Treatment};
use crate::failure::Result;
use pgrp_c_source::{Code, Facts, has_old_definition};

/// Chooses the language of the source with this index, and its treatment in that language.
pub fn choose(
    invocation: &mut Invocation,
    index: usize,
    preprocessed: Preprocessed,
    first_run: Option<&FirstRun>,
    messages: &mut Messages,
) -> Result<Treatment> {
    let source = &invocation.sources[index];
    let Some((c17, is_old)) = alternative(invocation, index, &preprocessed)? else {
        return treatment::choose(invocation, source, preprocessed, first_run, messages);
    };
    if is_old {
        return treatment_as(c17, invocation, index, messages);
    }
    let (mut of_c23, mut of_c17) = (messages.fresh(), messages.fresh());
    let as_c23 = treatment::choose(invocation, source, preprocessed, first_run, &mut of_c23)?;
    if invocation.line.stage() != Stage::Print && !as_c23.is_accepted(invocation, source)? {
        let as_c17 = treatment_as(c17, invocation, index, &mut of_c17)?;
        if as_c17.is_accepted(invocation, &invocation.sources[index])? {
            messages.append(of_c17);
            return Ok(as_c17);
        }
    }
    // The errors of a source that neither takes are those of the language that the user expects.
    invocation.sources[index].standard = None;
    messages.append(of_c23);
    Ok(as_c23)
}

/// If the source is to be C23 under a layer: the option for C17, and whether it surely needs that.
fn alternative(
    invocation: &Invocation,
    index: usize,
    preprocessed: &Preprocessed,
) -> Result<Option<(&'static str, bool)>> {
    let is_a_layers = invocation.layer.name.is_some()
        && invocation.sources[index].input.kind == Kind::Source
        && invocation.line.stage() != Stage::List;
    let (facts, text) = match preprocessed {
        Preprocessed::Text(text) if is_a_layers => (Facts::read(text), Some(text)),
        // C23 has new macros, such as `unreachable`, and a program may have those names.
        Preprocessed::Failed if is_a_layers && !invocation.sources[index].input.is_cxx => {
            (preprocess::predefined_in_the_language(invocation)?, None)
        }
        _ => return Ok(None),
    };
    let c17 = if facts.is_strict { "-std=c17" } else { "-std=gnu17" };
    let is_old = || text.is_some_and(|text| has_old_definition(&Code::read(text, "")));
    Ok((facts.empty_list_is_void && !facts.is_cxx).then(|| (c17, is_old())))
}

fn treatment_as(
    standard: &'static str,
    invocation: &mut Invocation,
    index: usize,
    messages: &mut Messages,
) -> Result<Treatment> {
    invocation.sources[index].standard = Some(standard);
    let source = &invocation.sources[index];
    treatment::choose(invocation, source, preprocess::text(invocation, source)?, None, messages)
}
