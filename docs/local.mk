manual_pages = \
	docs/architecture.md docs/c-interface.md docs/choosing.md docs/commands.md docs/imextab.md \
	docs/grids.md docs/implicit-stages.md docs/installation.md docs/languages.md docs/methods.md docs/models.md \
	docs/mpi.md docs/parallel.md docs/partitions.md docs/performance.md docs/properties.md \
	docs/quad.md docs/tableau-files.md docs/tolerances.md docs/tutorial.md
nobase_dist_doc_DATA = README.md NEWS.md $(manual_pages) $(example_files)
figuresdir = $(docdir)/examples/figures
dist_figures_SCRIPTS = examples/figures/draw

dist_man_MANS = docs/man/imex.3
if HAVE_GENERATOR
dist_man_MANS += docs/man/imexgen.1 docs/man/imextab.1
endif
