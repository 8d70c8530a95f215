package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"os"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/api"
	"github.com/portrisk/portrisk/internal/valid"
)

// serving holds the flags that serve and demo share.
var serving struct {
	api.Options
	listen, logFormat, logLevel string
}

func init() {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the map, its tiles and the API",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return serve(cmd.Context(), func(*store.Store) error { return nil })
		},
	}
	addServeFlags(cmd)
	root.AddCommand(cmd)
}

func addServeFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&serving.listen, "listen", "127.0.0.1:8080", "address to listen on; on any but loopback, reads need a token")
	flags.StringVar(&serving.PublicURL, "public-url", "", "address that users know, behind a reverse proxy; reads then need a token")
	flags.BoolVar(&serving.RequireToken, "require-token", false, "ask for a token on loopback too")
	flags.StringSliceVar(&serving.Origins, "cors-origin", nil, "web site whose pages may call the API; may be repeated")
	flags.IntVar(&serving.CacheMB, "cache-mb", api.DefaultCacheMB, "size of the tile cache")
	flags.IntVar(&serving.UploadMB, "upload-mb", api.DefaultUploadMB, "largest zipped study that an editor may upload")
	flags.Float64Var(&serving.RateLimit, "rate-limit", api.DefaultRateLimit, "costly requests a second for each caller")
	flags.StringVar(&serving.Map.BaseMap, "base-map", "", "raster tiles to draw around the study, as a URL with {z}, {x} and {y}")
	flags.StringVar(&serving.Map.BaseMapCredit, "base-map-credit", "", "attribution of the base map")
	flags.StringVar(&serving.logFormat, "log-format", "text", "text or json, on standard error")
	flags.StringVar(&serving.logLevel, "log-level", "info", "debug (with every tile), info, warn or error")
}

// serve takes the address first, so that a wrong one costs no work, and serves once prepare is done.
func serve(ctx context.Context, prepare func(*store.Store) error) error {
	var problems valid.Problems
	var level slog.Level
	problems.Nest("", serving.Validate())
	problems.OneOf("--log-format", serving.logFormat, "text", "json")
	if level.UnmarshalText([]byte(serving.logLevel)) != nil {
		problems.OneOf("--log-level", serving.logLevel, "debug", "info", "warn", "error")
	}
	if len(problems) > 0 {
		return problems
	}
	serving.Log = slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: level}))
	if serving.logFormat == "json" {
		serving.Log = slog.New(slog.NewJSONHandler(os.Stderr, &slog.HandlerOptions{Level: level}))
	}
	listener, err := net.Listen("tcp", serving.listen)
	if err != nil {
		return valid.Problems{{Key: "--listen", Message: fmt.Sprintf("%v; give a free address, such as 127.0.0.1:8081", err)}}
	}
	defer listener.Close()
	return withStore(ctx, func(db *store.Store) error {
		if err := prepare(db); err != nil {
			return err
		}
		server, err := api.New(db, serving.Options)
		if err != nil {
			return err
		}
		if err := announce("http://" + listener.Addr().String() + "/"); err != nil {
			return err
		}
		return server.Serve(ctx, listener)
	})
}

func announce(url string) error {
	serving.Log.Info("listening", "url", url)
	if asJSON {
		return printJSON(map[string]string{"url": url})
	}
	_, err := fmt.Printf("The map is at %s (Ctrl-C stops it)\n", url)
	return err
}
