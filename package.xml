<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Prestress</name>
  <description>Prestressed and precast concrete to Eurocode 2: draw members and tendons, check them, colour them by utilisation, and write IFC and a calculation report.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="maintainers@users.noreply.prestressworkbench.example">The freecad-prestress maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <!-- The format requires this address. Replace it with the public repository's before listing the addon. -->
  <url type="repository" branch="main">https://example.org/freecad-prestress</url>
  <icon>icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>PrestressWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python">shapely</depend>
      <tag>concrete</tag>
      <tag>prestress</tag>
      <tag>eurocode</tag>
      <tag>structural</tag>
      <tag>ifc</tag>
    </workbench>
  </content>
</package>
