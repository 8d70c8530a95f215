package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/console"
)

func init() {
	var role string
	create := storeCommand("create NAME", "Make a token, and print it this once", 1, func(ctx context.Context, db *store.Store, args []string) error {
		secret, err := db.CreateToken(ctx, args[0], store.Role(role))
		if err != nil {
			return err
		}
		if asJSON {
			return printJSON(map[string]string{"name": args[0], "role": role, "token": secret})
		}
		fmt.Fprintf(os.Stderr, "Keep this %s's token safe; it cannot be shown again.\n", role)
		_, err = fmt.Println(secret)
		return err
	})
	create.Flags().StringVar(&role, "role", string(store.Viewer), "viewer or editor")
	token := &cobra.Command{Use: "token", Short: "Make, list and revoke the tokens that admit viewers and editors"}
	token.AddCommand(create,
		storeCommand("list", "List the tokens", 0, func(ctx context.Context, db *store.Store, _ []string) error {
			tokens, err := db.Tokens(ctx)
			return printList(tokens, err, console.Tokens)
		}),
		storeCommand("revoke NAME", "End a token", 1, func(ctx context.Context, db *store.Store, args []string) error {
			return confirm(db.RevokeToken(ctx, args[0]), "revoked", args[0])
		}))
	root.AddCommand(withSubcommands(token),
		storeCommand("audit", "List every write, the latest first", 0, func(ctx context.Context, db *store.Store, _ []string) error {
			entries, err := db.AuditLog(ctx, store.Page{})
			return printList(entries, err, console.Audit)
		}))
}
