# A front door, for a subproject: the work is in packaging/scripts/. It gives the dependencies of an
# installed copy, and links them all statically. See docs/vendoring.md.
project('pgrp', 'c', version: '0.1.2', license: 'MIT OR Apache-2.0', meson_version: '>= 0.57')

settings = {'PGRP_TARGET': meson.get_external_property('pgrp_rust_target', '')}
foreach name, words : {
  'CC': meson.get_compiler('c').cmd_array(),
  'CFLAGS': get_option('c_args'),
  # Only an installed copy has the shared library.
  'LDFLAGS': meson.is_subproject() ? [] : get_option('c_link_args'),
}
  # Quoted as for a shell, because a word may have blanks.
  quoted = []
  foreach word : words
    quoted += '\'' + '\'"\'"\''.join(word.split('\'')) + '\''
  endforeach
  settings += {name: ' '.join(quoted)}
endforeach

is_linux = host_machine.system() == 'linux'
archives = custom_target(
  'pgrp-library',
  output: ['libpgrp.a'] + (is_linux ? ['libpgrp-old-bsd.a'] : []),
  command: ['sh', files('packaging/scripts/for-parent.sh'), '@OUTDIR@', '@OUTPUT@'],
  env: settings,
  depfile: 'sources.d',
  build_by_default: true,
)

# A parent links the archives, and has no use for an installed copy.
if not meson.is_subproject()
  meson.add_install_script(
    'sh', files('packaging/scripts/install-for-parent.sh'),
    meson.current_build_dir(), get_option('prefix'), get_option('libdir'),
  )
endif

headers = meson.current_source_dir() / 'include/pgrp'
pgrp_dep = declare_dependency(include_directories: 'include', link_with: archives[0])
meson.override_dependency('pgrp', pgrp_dep)

pgrp_overlay_dep = declare_dependency(
  compile_args: ['-I' + headers / 'overlay', '-include', headers / 'overlay.h'],
  dependencies: pgrp_dep,
)
meson.override_dependency('pgrp-overlay', pgrp_overlay_dep)

if is_linux
  pgrp_old_bsd_dep = declare_dependency(
    compile_args: ['-std=gnu89', '-fcommon', '-include', headers / 'old-bsd-overlay.h'],
    include_directories: ['include/pgrp/old-bsd', 'include/pgrp/overlay'],
    link_with: archives[1],
    dependencies: pgrp_dep,
  )
  meson.override_dependency('pgrp-old-bsd', pgrp_old_bsd_dep)
endif
