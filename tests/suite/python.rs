//! examples/python, installed from the bundle into a fresh virtual environment.

use super::vendoring::{add_the_bundle, project, shell};
use crate::support::{Run, have};

#[test]
#[ignore = "slow"]
fn pip_installs_it_with_no_network_and_its_jobs_leave_nothing_behind() {
    if !["git", "python3", "setsid"].into_iter().all(have) {
        return;
    }
    let scratch = project();
    add_the_bundle(&scratch);
    let script = r#"
        python3 -m venv environment
        CARGO_HOME="$PWD/empty" CARGO_NET_OFFLINE=true environment/bin/pip install --no-index ./pgrp/examples/python
        rm -r pgrp repository
        environment/bin/python -I -B "$top/tests/python/test_pgrp_job.py""#;
    let ran = shell(&scratch, script).succeeds();
    assert!(ran.stderr.contains("Ran 7 tests"), "{ran}");
}
