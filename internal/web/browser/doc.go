// Package browser holds only tests. They build the program, assess the example port into PostGIS, and
// use the map in Chromium as its users would. Any error in the console or request to another host fails them.
package browser
