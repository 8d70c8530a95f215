package read

// The limits of what is read. docs/files.md states them. Within them a file is read in less than 2 GB.
const (
	maxDocumentBytes    = 1 << 20
	maxTokens           = 300_000 // words and marks of YAML
	maxNesting          = 64
	maxAliases          = 10_000
	maxValues           = 1_000_000 // in a document, with its aliases written out
	maxKeys             = 10_000    // in one mapping
	maxDocumentProblems = 200

	maxTextBytes     = 128 << 20
	maxUnzippedBytes = 1 << 30
	maxRows          = 500_000
	maxColumns       = 2_000
	maxTableCells    = 10_000_000
	maxVertices      = 5_000_000
	maxProblems      = 50 // reported for one table

	maxWorkbookBytes = 64 << 20 // unzipped
	maxWorkbookCells = 2_000_000

	maxSeriesRows    = 5_000_000
	maxSeriesNumbers = 20_000_000
	maxGridCells     = 50_000_000 // held in memory; a file may have more
)
