mod generated;
mod roff;
mod support;
