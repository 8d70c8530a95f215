"""Draws a study's vector tiles in QGIS with the study's own style, and lists its assets through OGC API Features.

Usage: qgis_draw.py SERVICE STUDY WEST SOUTH EAST NORTH PICTURE.png
"""
import json
import sys
from urllib.parse import quote
from urllib.request import urlopen

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsMapBoxGlStyleConverter,
                       QgsMapRendererParallelJob, QgsMapSettings, QgsProject, QgsRectangle, QgsVectorLayer, QgsVectorTileLayer)
from qgis.PyQt.QtCore import QEventLoop, QSize

service, study, *edges, picture = sys.argv[1:]
application = QgsApplication([], False)
application.initQgis()

style = json.load(urlopen(f"{service}/tiles/{study}/style.json"))
source = style["sources"]["portrisk"]
tiles = QgsVectorTileLayer(f"type=xyz&url={quote(source['tiles'][0], safe=':/')}&zmin=0&zmax={source['maxzoom']}", study)
converter = QgsMapBoxGlStyleConverter()
converter.convert(json.dumps(style))
tiles.setRenderer(converter.renderer())

degrees, mercator = QgsCoordinateReferenceSystem("EPSG:4326"), QgsCoordinateReferenceSystem("EPSG:3857")
settings = QgsMapSettings()
settings.setLayers([tiles])
settings.setDestinationCrs(mercator)
settings.setOutputSize(QSize(600, 600))
settings.setExtent(QgsCoordinateTransform(degrees, mercator, QgsProject.instance()).transformBoundingBox(QgsRectangle(*map(float, edges))))
job, loop = QgsMapRendererParallelJob(settings), QEventLoop()
job.finished.connect(loop.quit)
job.start()
loop.exec_()
job.renderedImage().save(picture)

assets = QgsVectorLayer(f"url='{service}/api/v1/studies/{study}/ogc' typename='assets'", "assets", "OAPIF")
print(sorted((feature["id"], feature["risk"]) for feature in assets.getFeatures()), flush=True)
