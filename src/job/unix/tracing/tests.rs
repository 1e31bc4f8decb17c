//! The logic against a scripted system: races, reused IDs and failures.

extern crate std;

use super::super::clock::Instant;
use super::super::errors::UNPROVEN;
use super::scripted::*;
use super::*;
use crate::plumbing::Lock;
use crate::{Error, Pid, Result};
use core::time::Duration;
use libc::{SIGCONT, SIGKILL, SIGSTOP, SIGTERM};
use std::vec::Vec;

const GRACE: Duration = Duration::from_secs(2);
const MEMBER: Pid = 101;
const ESCAPEE: Pid = 102;
const NONE: [Pid; 0] = [];

/// Runs `test` on a system that can hold a group, and on one that cannot.
fn on_both(test: impl Fn(Scripted)) {
    [true, false].map(Scripted::new).into_iter().for_each(test);
}

fn end(system: &Scripted) -> Result<()> {
    let result = Ending::new(system, &Lock::new(Descendants::new())).end(Some(SIGTERM), GRACE);
    let world = system.world.borrow();
    assert!(
        !world.delivered.iter().any(|(actor, _)| actor.is_stranger),
        "a stranger was signalled"
    );
    result
}

fn survivors(system: &Scripted) -> Vec<Pid> {
    system.world.borrow().survivors()
}

fn times_sent(system: &Scripted, id: Pid, signal: i32) -> usize {
    let world = system.world.borrow();
    world.delivered.iter().filter(|(actor, sent)| actor.id == id && *sent == signal).count()
}

fn signals_to(system: &Scripted, id: Pid) -> Vec<i32> {
    let world = system.world.borrow();
    let is_live_target = |(actor, _): &&(Actor, i32)| actor.id == id && !actor.is_zombie;
    let mut signals: Vec<i32> =
        world.delivered.iter().filter(is_live_target).map(|it| it.1).collect();
    signals.dedup_by(|next, first| next == first && *first == SIGSTOP);
    signals
}

fn used_the_grace(system: &Scripted) -> bool {
    system.now() >= Instant::default().plus(GRACE)
}

/// The youngest process that is not stopped starts a child and exits.
fn hand_over(world: &mut World) {
    let is_running = |actor: &&Actor| !actor.is_stranger && !actor.is_zombie && !actor.is_stopped;
    if let Some(id) = world.actors.iter().rev().find(is_running).map(|actor| actor.id) {
        world.fork(id, id + 1);
        world.exit(id);
    }
}

#[test]
fn each_process_gets_sigterm_once_and_the_grace_is_not_waited_out() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER);
        world.fork(MEMBER, ESCAPEE).setsid();
        world.fork(ESCAPEE, 103).kin.group = 103;
        world.fork(103, 104).kin.group = CALLER;
        assert_eq!((end(&system), used_the_grace(&system)), (Ok(()), false));
        assert_eq!(
            [LEADER, MEMBER, ESCAPEE, 103, 104].map(|id| times_sent(&system, id, SIGTERM)),
            [1; 5]
        );
    });
}

#[test]
fn what_ignores_sigterm_gets_the_whole_grace_and_then_sigkill() {
    on_both(|mut system| {
        system.world.get_mut().fork(LEADER, ESCAPEE).setsid().ignores_sigterm = true;
        assert_eq!((end(&system), used_the_grace(&system)), (Ok(()), true));
        assert_eq!((times_sent(&system, ESCAPEE, SIGTERM), survivors(&system)), (1, NONE.into()));
    });
}

#[test]
fn the_only_stop_is_just_before_sigkill_and_spares_groups_that_are_not_the_jobs() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.get(LEADER).unwrap().ignores_sigterm = true;
        world.fork(LEADER, ESCAPEE).setsid();
        world.fork(LEADER, 103).kin.group = CALLER;
        world.fork(INIT, 50).kin.group = 50;
        world.fork(LEADER, 104).kin.group = 50;
        assert_eq!((end(&system), system.has_stranded_someone.get()), (Ok(()), false));
        for id in [LEADER, ESCAPEE] {
            assert_eq!(signals_to(&system, id), [SIGTERM, SIGCONT, SIGSTOP, SIGKILL]);
        }
        for id in [103, 104] {
            assert_eq!(signals_to(&system, id), [SIGTERM, SIGCONT, SIGKILL]);
        }
    });
}

#[test]
fn a_stopped_group_is_signalled_and_woken_before_its_parent_and_no_other_is() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).kin.group = MEMBER;
        let stopped = world.fork(LEADER, ESCAPEE);
        (stopped.kin.group, stopped.is_stopped, stopped.ignores_sigterm) = (ESCAPEE, true, true);
        assert_eq!((end(&system), times_sent(&system, ESCAPEE, SIGTERM)), (Ok(()), 1));
        let order: Vec<_> =
            system.world.borrow().delivered.iter().map(|it| (it.0.id, it.1)).collect();
        assert_eq!(
            order[..4],
            [(ESCAPEE, SIGTERM), (ESCAPEE, SIGCONT), (LEADER, SIGTERM), (MEMBER, SIGTERM)]
        );
    });
}

#[test]
fn nothing_is_stopped_beside_a_process_that_cannot_be_killed() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).ignores_sigterm = true;
        world.get(LEADER).unwrap().refuses_signals = true;
        assert_eq!(end(&system), Err(Error::EPERM));
        assert_eq!(signals_to(&system, MEMBER), [SIGTERM, SIGCONT, SIGKILL]);
    });
}

#[test]
fn asking_with_signal_0_sends_nothing() {
    on_both(|system| {
        assert_eq!(Ending::new(&system, &Lock::new(Descendants::new())).ask(0), Ok(()));
        assert_eq!(signals_to(&system, LEADER), NONE);
    });
}

fn processes(system: &Scripted) -> Result<Vec<Pid>> {
    let mut ids = Vec::new();
    for_each_process(system, &Lock::new(Descendants::new()), &mut |id| ids.push(id)).map(|()| ids)
}

#[test]
fn counting_names_the_living_and_sends_nothing() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER);
        world.fork(MEMBER, ESCAPEE).setsid();
        world.exit(LEADER);
        assert_eq!(processes(&system), Ok([MEMBER, ESCAPEE].into()));
        assert!(system.world.borrow().delivered.is_empty());
        assert_eq!((end(&system), processes(&system)), (Ok(()), Ok(NONE.into())));
    });
}

#[test]
fn counting_gives_an_error_where_it_cannot_tell() {
    for (fault, answer) in [(Error::ENOSYS, Error::ENOTSUP), (Error::EMFILE, Error::EMFILE)] {
        let mut system = Scripted::new(true);
        system.follow(
            move |_, moment| if moment == Moment::BeforeListing { Err(fault) } else { Ok(()) },
        );
        assert_eq!(processes(&system), Err(answer));
    }
    for (holds_groups, answer) in [(true, Error::EAGAIN), (false, UNPROVEN)] {
        let mut system = Scripted::new(holds_groups);
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).is_hidden = holds_groups;
        world.exit(LEADER);
        world.reap(LEADER);
        assert_eq!(processes(&system), Err(answer));
    }
}

#[test]
fn a_job_that_has_left_nothing_costs_no_listing() {
    let mut system = Scripted::new(true);
    system.world.get_mut().exit(LEADER);
    assert_eq!((end(&system), system.listings.get()), (Ok(()), 0));
}

#[test]
fn a_member_that_hands_over_behind_each_listing_is_ended() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).ignores_sigterm = true;
        world.exit(LEADER);
        system.follow(|world, moment| {
            if moment == Moment::AfterListing {
                hand_over(world);
            }
            Ok(())
        });
        assert_eq!(census(&system), Err(Error::EAGAIN));
        assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
    });
}

#[test]
fn nothing_escapes_between_the_last_search_and_sigkill() {
    on_both(|mut system| {
        system.world.get_mut().get(LEADER).unwrap().ignores_sigterm = true;
        let mut next = ESCAPEE;
        system.follow(move |world, moment| {
            let can_fork = world.get(LEADER).is_some_and(|it| !it.is_stopped && !it.is_zombie);
            if moment == Moment::AfterListing && can_fork {
                world.fork(LEADER, next).setsid();
                next += 1;
            }
            Ok(())
        });
        assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
    });
}

#[test]
fn the_group_gets_sigkill_even_if_no_listing_shows_a_member() {
    on_both(|mut system| {
        let member = system.world.get_mut().fork(LEADER, MEMBER);
        (member.is_hidden, member.ignores_sigterm) = (true, true);
        assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
    });
}

#[test]
fn a_hidden_process_that_may_be_a_hidden_members_child_is_spared_and_reported() {
    let mut system = Scripted::new(true);
    let world = system.world.get_mut();
    world.get(LEADER).unwrap().is_hidden = true;
    world.fork(LEADER, ESCAPEE).setsid();
    assert_eq!((end(&system), survivors(&system)), (Err(UNPROVEN), [ESCAPEE].into()));
}

#[test]
fn an_escapees_orphan_is_ended_or_reported() {
    on_both(|mut system| {
        system.world.get_mut().fork(LEADER, ESCAPEE).setsid().ignores_sigterm = true;
        system.follow(|world, moment| {
            if moment == Moment::WhileWaiting && world.get(ESCAPEE).is_some() {
                hand_over(world);
            }
            Ok(())
        });
        let expected = if system.holds_groups { (Ok(()), 0) } else { (Err(UNPROVEN), 1) };
        assert_eq!((end(&system), survivors(&system).len()), expected);
    });
}

#[test]
fn what_is_left_in_an_escapees_session_is_reported() {
    let (system, known) = (Scripted::new(true), Lock::new(Descendants::new()));
    system.world.borrow_mut().fork(LEADER, ESCAPEE);
    assert_eq!(Ending::new(&system, &known).ask(0), Ok(()));
    system.world.borrow_mut().get(ESCAPEE).unwrap().setsid();
    assert_eq!(Ending::new(&system, &known).ask(0), Ok(()));
    {
        let mut world = system.world.borrow_mut();
        world.fork(ESCAPEE, 103).kin.group = 103;
        world.exit(LEADER);
        world.exit(ESCAPEE);
    }
    assert_eq!(Ending::new(&system, &known).end(Some(SIGTERM), GRACE), Err(UNPROVEN));
}

#[test]
fn a_session_is_traced_after_its_leader_and_its_group_have_gone() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.get(LEADER).unwrap().setsid();
        world.fork(LEADER, MEMBER).kin.group = MEMBER;
        world.exit(LEADER);
        assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
    });
}

#[test]
fn a_stranger_who_is_given_an_escapees_id_is_spared() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).ignores_sigterm = true;
        world.fork(LEADER, ESCAPEE).setsid();
        system.follow(|world, _| {
            if world.get(ESCAPEE).is_none() {
                world.fork(INIT, ESCAPEE).setsid();
                world.fork(ESCAPEE, 103);
            }
            Ok(())
        });
        assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
    });
}

#[test]
fn a_group_whose_leader_someone_else_reaped_needs_a_proof() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER);
        world.exit(LEADER);
        world.reap(LEADER);
        let expected = match system.holds_groups {
            true => (Ok(Members::InReach), Ok(()), 0),
            false => (Err(UNPROVEN), Err(UNPROVEN), 1),
        };
        assert_eq!((census(&system), end(&system), survivors(&system).len()), expected);
        assert!(!used_the_grace(&system));
    });
}

#[test]
fn a_known_member_vouches_for_the_group_when_the_leader_is_reaped_midway() {
    let mut system = Scripted::new(false);
    system.world.get_mut().fork(LEADER, MEMBER).ignores_sigterm = true;
    system.follow(|world, _| {
        if world.get(LEADER).is_some_and(|leader| leader.is_zombie) {
            world.reap(LEADER);
            world.fork(MEMBER, 103).kin.parent = INIT;
        }
        Ok(())
    });
    assert_eq!((end(&system), survivors(&system)), (Ok(()), NONE.into()));
}

#[test]
fn what_cannot_be_killed_is_an_error_and_the_rest_still_dies() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(LEADER, MEMBER).refuses_signals = true;
        world.fork(LEADER, ESCAPEE).setsid().ignores_sigterm = true;
        assert_eq!((end(&system), survivors(&system)), (Err(Error::EPERM), [MEMBER].into()));
        assert_eq!(census(&system), Ok(Members::OutOfReach));
    });
}

#[test]
fn a_process_that_is_stuck_in_the_kernel_does_not_hang_the_call() {
    on_both(|mut system| {
        system.world.get_mut().fork(LEADER, MEMBER).survives_sigkill = true;
        assert_eq!(end(&system), Err(Error::ETIMEDOUT));
        assert!(times_sent(&system, MEMBER, SIGKILL) > 0);
    });
}

#[test]
fn a_failed_search_is_an_error_and_the_group_still_dies() {
    for failing in [Moment::BeforeListing, Moment::BeforeDescribing] {
        on_both(|mut system| {
            system.world.get_mut().fork(LEADER, MEMBER).ignores_sigterm = true;
            system.follow(
                move |_, moment| if moment == failing { Err(Error::EMFILE) } else { Ok(()) },
            );
            assert_eq!(census(&system), Err(Error::EMFILE));
            assert_eq!((end(&system), survivors(&system)), (Err(Error::EMFILE), NONE.into()));
        });
    }
}

#[test]
fn without_any_listing_a_finished_job_still_reads_as_ended() {
    on_both(|mut system| {
        system.follow(
            |_, moment| if moment == Moment::BeforeListing { Err(Error::ENOSYS) } else { Ok(()) },
        );
        assert_eq!(census(&system), Ok(Members::InReach));
        assert_eq!((end(&system), used_the_grace(&system)), (Ok(()), false));
        assert_eq!(census(&system), Ok(Members::None));
    });
}

#[test]
fn zombies_do_not_live() {
    on_both(|mut system| {
        let world = system.world.get_mut();
        world.fork(CALLER, MEMBER).kin.group = LEADER;
        world.exit(MEMBER);
        world.exit(LEADER);
        assert_eq!(census(&system), Ok(Members::None));
    });
}

#[test]
fn success_is_true_whichever_calls_fail() {
    let mut successes = 0;
    for seed in 0..1000 {
        let (mut random, mut system) =
            (fastrand::Rng::with_seed(seed), Scripted::new(seed % 2 == 0));
        for id in LEADER + 1..LEADER + 8 {
            let child = system.world.get_mut().fork(random.i32(LEADER..id), id);
            child.ignores_sigterm = random.bool();
            match random.u8(0..4) {
                0 => _ = child.setsid(),
                1 => child.kin.group = id,
                _ => {}
            }
        }
        let one_in = random.u32(2..60);
        system.follow(
            move |_, _| if random.u32(0..one_in) == 0 { Err(Error::EMFILE) } else { Ok(()) },
        );
        if end(&system).is_ok() {
            assert_eq!(survivors(&system), NONE, "seed {seed}");
            successes += 1;
        }
    }
    assert!(successes > 200, "{successes}");
}
