//! A system for tests. It is a table of processes that follow simple habits, and a script of what
//! happens between our calls. It knows the truth, so a test can compare an answer with that.

extern crate std;

use super::super::clock::Instant;
use super::super::errors::UNPROVEN;
use super::*;
use crate::{Error, Pid, Result};
use core::cell::{Cell, RefCell};
use core::ffi::c_int;
use core::time::Duration;
use std::boxed::Box;
use std::vec::Vec;

pub const INIT: Pid = 1;
pub const CALLER: Pid = 10;
pub const LEADER: Pid = 100;

#[derive(Clone, Debug, Default)]
pub struct Actor {
    pub id: Pid,
    pub serial: u64,
    pub kin: Kin,
    pub is_zombie: bool,
    pub is_stopped: bool,
    pub is_stranger: bool,
    pub ignores_sigterm: bool,
    /// It belongs to another user.
    pub refuses_signals: bool,
    /// It is stuck in the kernel.
    pub survives_sigkill: bool,
    /// No listing shows it.
    pub is_hidden: bool,
}

#[derive(Default)]
pub struct World {
    pub actors: Vec<Actor>,
    /// Each signal but 0, with whoever got it.
    pub delivered: Vec<(Actor, c_int)>,
    births: u64,
}

impl World {
    /// Starts a child of `parent`, with its group, session and habits.
    pub fn fork(&mut self, parent: Pid, id: Pid) -> &mut Actor {
        self.births += 1;
        let model = self.get(parent).cloned().unwrap_or_default();
        let kin = Kin { parent, ..model.kin };
        self.actors.push(Actor { id, serial: self.births, kin, ..model });
        self.actors.last_mut().unwrap()
    }

    pub fn get(&mut self, id: Pid) -> Option<&mut Actor> {
        self.actors.iter_mut().find(|actor| actor.id == id)
    }

    /// Process 1 takes its children, and reaps its own at once.
    pub fn exit(&mut self, id: Pid) {
        for actor in &mut self.actors {
            actor.is_zombie |= actor.id == id;
            if actor.kin.parent == id {
                actor.kin.parent = INIT;
            }
        }
        self.actors.retain(|actor| !(actor.is_zombie && actor.kin.parent == INIT));
    }

    pub fn reap(&mut self, id: Pid) {
        self.actors.retain(|actor| actor.id != id);
    }

    pub fn survivors(&self) -> Vec<Pid> {
        let live = self.actors.iter().filter(|actor| !actor.is_zombie && !actor.is_stranger);
        live.map(|actor| actor.id).collect()
    }

    fn deliver(&mut self, is_target: impl Fn(&Actor) -> bool, signal: c_int) -> Result<()> {
        let targets: Vec<Actor> =
            self.actors.iter().filter(|each| is_target(each)).cloned().collect();
        let mut result = Err(if targets.is_empty() { Error::ESRCH } else { Error::EPERM });
        for target in targets.into_iter().filter(|target| !target.refuses_signals) {
            result = Ok(());
            let Some(actor) = self.get(target.id).filter(|_| signal != 0) else { continue };
            match signal {
                libc::SIGSTOP | libc::SIGCONT => actor.is_stopped = signal == libc::SIGSTOP,
                libc::SIGTERM if target.ignores_sigterm => {}
                _ if target.survives_sigkill => {}
                _ => self.exit(target.id),
            }
            self.delivered.push((target, signal));
        }
        result
    }
}

impl Actor {
    pub fn setsid(&mut self) -> &mut Self {
        (self.kin.group, self.kin.session) = (self.id, self.id);
        self
    }
}

/// A point at which the script may act.
#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    BeforeListing,
    AfterListing,
    BeforeDescribing,
    BeforeSignalling,
    WhileWaiting,
}

type Script = Box<dyn FnMut(&mut World, Moment) -> Result<()>>;

pub struct Scripted {
    pub world: RefCell<World>,
    /// Whether a group can be held, as from Linux 6.9.
    pub holds_groups: bool,
    pub listings: Cell<usize>,
    /// Whether a handler could have found a process stopped.
    pub has_stranded_someone: Cell<bool>,
    leader_serial: u64,
    script: RefCell<Script>,
    time: Cell<Instant>,
}

impl Scripted {
    /// A caller with one job, whose leader is alone.
    pub fn new(holds_groups: bool) -> Self {
        let mut world = World::default();
        world.fork(0, INIT).setsid().is_stranger = true;
        world.fork(INIT, CALLER).setsid();
        let leader = world.fork(CALLER, LEADER);
        (leader.kin.group, leader.is_stranger) = (LEADER, false);
        Self {
            leader_serial: leader.serial,
            world: RefCell::new(world),
            holds_groups,
            listings: Cell::new(0),
            has_stranded_someone: Cell::new(false),
            script: RefCell::new(Box::new(|_, _| Ok(()))),
            time: Cell::default(),
        }
    }

    /// An error from the script is the error of the call that it precedes.
    pub fn follow(&mut self, script: impl FnMut(&mut World, Moment) -> Result<()> + 'static) {
        self.script = RefCell::new(Box::new(script));
    }

    fn reach(&self, moment: Moment) -> Result<()> {
        (self.script.borrow_mut())(&mut self.world.borrow_mut(), moment)
    }

    fn find(&self, serial: u64) -> Option<Actor> {
        self.world.borrow().actors.iter().find(|actor| actor.serial == serial).cloned()
    }

    fn find_process(&self, process: &Process) -> Result<Actor> {
        let Identity::Serial { number: serial, .. } = process.identity else { unreachable!() };
        self.find(serial).ok_or(Error::ESRCH)
    }

    /// Signals the group with that ID, but never a stranger's.
    fn signal_own_group(&self, id: Pid, signal: c_int) -> Result<()> {
        self.reach(Moment::BeforeSignalling)?;
        self.world.borrow_mut().deliver(|actor| actor.kin.group == id && !actor.is_stranger, signal)
    }
}

fn description(actor: Option<Actor>) -> Description {
    actor.map_or(Description::Gone, |Actor { id, serial, kin, is_zombie, is_stopped, .. }| {
        Description::Present(Process {
            id,
            identity: Identity::Serial { number: serial, start_tick: None },
            kin,
            is_alive: !is_zombie,
            is_stopped,
        })
    })
}

impl System for Scripted {
    type HeldGroup = Pid;

    fn update(&self, earlier: &mut Listing) -> Result<()> {
        self.listings.set(self.listings.get() + 1);
        self.reach(Moment::BeforeListing)?;
        let mut listing = Listing::default();
        // The youngest come first, so a child is listed before its parent.
        for actor in self.world.borrow().actors.iter().rev().filter(|actor| !actor.is_hidden) {
            listing.entries.push(Entry { id: actor.id, kin: actor.kin, has_its_parent: true })?;
        }
        *earlier = listing;
        self.reach(Moment::AfterListing)
    }

    fn list_children(&self, parent: Pid, _: &mut Listing) -> Result<Suspects> {
        let (mut world, mut suspects) = (self.world.borrow_mut(), Suspects::new());
        if world.get(parent).is_some_and(|parent| parent.is_hidden) {
            let hidden = world.actors.iter().filter(|actor| actor.is_hidden && actor.id > parent);
            suspects.extend(hidden.map(|actor| actor.id))?;
        }
        Ok(suspects)
    }

    fn list_members(&self) -> Result<Listing> {
        let mut listing = Listing::default();
        self.update(&mut listing)?;
        listing.entries.retain(|entry| entry.kin.group == LEADER);
        Ok(listing)
    }

    fn describe(&self, id: Pid) -> Result<Description> {
        self.reach(Moment::BeforeDescribing)?;
        Ok(description(self.world.borrow_mut().get(id).cloned()))
    }

    fn await_exit(&self, process: &Process, deadline: Instant) {
        let _ = self.reach(Moment::WhileWaiting);
        if self.find_process(process).is_ok_and(|actor| !actor.is_zombie) {
            self.time.set(deadline);
        }
    }

    fn signal(&self, process: &Process, signal: c_int) -> Result<()> {
        self.reach(Moment::BeforeSignalling)?;
        let serial = self.find_process(process)?.serial;
        self.world.borrow_mut().deliver(|actor| actor.serial == serial, signal)
    }

    fn may_signal(&self, id: Pid) -> bool {
        self.world.borrow_mut().get(id).is_none_or(|actor| !actor.refuses_signals)
    }

    fn signal_group_of(&self, process: &Process, signal: c_int) -> Result<()> {
        self.signal_own_group(self.find_process(process)?.id, signal)
    }

    fn hold_group_of(&self, process: &Process) -> Option<Pid> {
        self.holds_groups.then_some(process.id)
    }

    fn signal_held(&self, &group: &Pid, signal: c_int) -> Result<()> {
        self.signal_own_group(group, signal)
    }

    fn may_have_group(&self, id: Pid) -> bool {
        self.world.borrow().actors.iter().any(|actor| actor.kin.group == id)
    }

    fn job_id(&self) -> Pid {
        LEADER
    }

    fn job_has_session(&self) -> bool {
        self.find(self.leader_serial).is_some_and(|leader| leader.kin.session == LEADER)
    }

    fn describe_leader(&self) -> Result<Description> {
        self.reach(Moment::BeforeDescribing)?;
        Ok(description(self.find(self.leader_serial)))
    }

    fn leader_has_exited(&self) -> Result<bool> {
        Ok(self.find(self.leader_serial).is_none_or(|leader| leader.is_zombie))
    }

    fn leader_is_reaped(&self) -> bool {
        self.find(self.leader_serial).is_none()
    }

    fn signal_job(&self, signal: c_int) -> Result<()> {
        self.signal_jobs_group(signal)
    }

    fn signal_jobs_group(&self, signal: c_int) -> Result<()> {
        let is_proven = self.holds_groups || self.find(self.leader_serial).is_some();
        if is_proven {
            return self.signal_own_group(LEADER, signal);
        }
        let is_reused = self.world.borrow_mut().get(LEADER).is_some();
        Err(if self.may_have_group(LEADER) && !is_reused { UNPROVEN } else { Error::ESRCH })
    }

    fn reap_leader(&self, when: Reaping) -> bool {
        let is_allowed =
            when == Reaping::Regardless || self.holds_groups && !self.job_has_session();
        if is_allowed && self.find(self.leader_serial).is_some_and(|leader| leader.is_zombie) {
            self.world.borrow_mut().reap(LEADER);
        }
        self.leader_is_reaped()
    }

    fn caller(&self) -> Caller {
        Caller { id: CALLER, group: CALLER, session: CALLER }
    }

    fn hides_newborns(&self) -> bool {
        false
    }

    fn without_interruption(&self, action: &mut dyn FnMut()) {
        action();
        let is_stranded = |actor: &Actor| actor.is_stopped && !actor.is_zombie;
        self.has_stranded_someone.set(self.world.borrow().actors.iter().any(is_stranded));
    }

    fn now(&self) -> Instant {
        self.time.get()
    }

    fn pause(&self, milliseconds: c_int) {
        let _ = self.reach(Moment::WhileWaiting);
        self.time.set(self.now().plus(Duration::from_millis(milliseconds as u64)));
    }
}
