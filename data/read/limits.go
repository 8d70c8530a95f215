package read

// The limits of what is read. docs/files.md states them.
const (
	maxDocumentBytes    = 4 << 20
	maxNesting          = 64
	maxAliases          = 10_000
	maxValues           = 1_000_000 // in a document, with its aliases written out
	maxKeys             = 10_000    // in one mapping
	maxDocumentProblems = 200

	maxTextBytes     = 128 << 20
	maxUnzippedBytes = 1 << 30
	maxWorkbookBytes = 64 << 20 // unzipped
	maxRows          = 500_000
	maxColumns       = 2_000
	maxTableCells    = 20_000_000
	maxSeriesRows    = 5_000_000

	maxGridCells = 50_000_000 // held in memory; a file may have more
	maxProblems  = 50         // reported for one table
)
