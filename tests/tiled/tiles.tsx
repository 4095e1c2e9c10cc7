<?xml version="1.0" encoding="UTF-8"?>
<tileset name="mossgate" tilewidth="16" tileheight="16" tilecount="368" columns="16">
 <image source="mossgate-tiles-063a67.png" width="256" height="368"/>
 <tile id="0">
  <properties>
   <property name="terrain" type="string" value="floor"/>
   <property name="glyph" type="string" value="."/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
  </properties>
 </tile>
 <tile id="17">
  <properties>
   <property name="terrain" type="string" value="lava"/>
   <property name="glyph" type="string" value="="/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
   <property name="colour" type="string" value="red"/>
   <property name="damage" type="int" value="3"/>
  </properties>
 </tile>
 <tile id="27">
  <properties>
   <property name="terrain" type="string" value="moss"/>
   <property name="glyph" type="string" value=","/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
   <property name="colour" type="string" value="green"/>
  </properties>
 </tile>
 <tile id="200" probability="0.3">
  <properties>
   <property name="terrain" type="string" value="floor"/>
   <property name="glyph" type="string" value="."/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
  </properties>
 </tile>
 <tile id="201" probability="0.2">
  <properties>
   <property name="terrain" type="string" value="floor"/>
   <property name="glyph" type="string" value="."/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
  </properties>
 </tile>
 <tile id="202" probability="0.08">
  <properties>
   <property name="terrain" type="string" value="floor"/>
   <property name="glyph" type="string" value="."/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
  </properties>
 </tile>
 <tile id="203" probability="0.08">
  <properties>
   <property name="terrain" type="string" value="floor"/>
   <property name="glyph" type="string" value="."/>
   <property name="walkable" type="bool" value="true"/>
   <property name="opaque" type="bool" value="false"/>
  </properties>
 </tile>
 <tile id="216">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="227">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="246">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="248">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="251">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="254">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="256">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="257">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="259">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="260">
  <properties>
   <property name="terrain" type="string" value="wall"/>
   <property name="glyph" type="string" value="#"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="262">
  <properties>
   <property name="terrain" type="string" value="deep water"/>
   <property name="glyph" type="string" value="~"/>
   <property name="walkable" type="bool" value="false"/>
   <property name="opaque" type="bool" value="false"/>
   <property name="colour" type="string" value="blue"/>
  </properties>
 </tile>
</tileset>
