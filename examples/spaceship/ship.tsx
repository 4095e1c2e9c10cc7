<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" name="ship" tilewidth="32" tileheight="32" tilecount="40" columns="8">
 <image source="ship.png" width="256" height="160"/>
 <tile id="0" type="wall"/>
 <tile id="16" type="floor"/>
 <tile id="17" type="floor" probability="0.06"/>
 <tile id="18" type="floor" probability="0.04"/>
 <tile id="19" type="window"/>
 <tile id="20" type="console"/>
 <tile id="21" type="crate"/>
 <tile id="22" type="engine"/>
 <tile id="23" type="thruster"/>
 <tile id="24" type="bunk"/>
 <tile id="25" type="door"/>
 <tile id="26" type="lock"/>
 <tile id="27" type="locker"/>
 <tile id="28" type="locker">
  <properties>
   <property name="loot" value="medkit"/>
  </properties>
 </tile>
 <tile id="29" type="locker">
  <properties>
   <property name="loot" value="blaster"/>
  </properties>
 </tile>
 <tile id="30" type="key"/>
 <tile id="31" type="stairs"/>
 <tile id="32" type="monster"/>
 <tile id="33" type="start"/>
 <tile id="34" type="goal"/>
 <wangsets>
  <wangset name="hull" type="edge" tile="-1">
   <wangcolor name="wall" color="#8996ad" tile="-1" probability="1"/>
   <wangtile tileid="1" wangid="1,0,0,0,0,0,0,0"/>
   <wangtile tileid="2" wangid="0,0,1,0,0,0,0,0"/>
   <wangtile tileid="3" wangid="1,0,1,0,0,0,0,0"/>
   <wangtile tileid="4" wangid="0,0,0,0,1,0,0,0"/>
   <wangtile tileid="5" wangid="1,0,0,0,1,0,0,0"/>
   <wangtile tileid="6" wangid="0,0,1,0,1,0,0,0"/>
   <wangtile tileid="7" wangid="1,0,1,0,1,0,0,0"/>
   <wangtile tileid="8" wangid="0,0,0,0,0,0,1,0"/>
   <wangtile tileid="9" wangid="1,0,0,0,0,0,1,0"/>
   <wangtile tileid="10" wangid="0,0,1,0,0,0,1,0"/>
   <wangtile tileid="11" wangid="1,0,1,0,0,0,1,0"/>
   <wangtile tileid="12" wangid="0,0,0,0,1,0,1,0"/>
   <wangtile tileid="13" wangid="1,0,0,0,1,0,1,0"/>
   <wangtile tileid="14" wangid="0,0,1,0,1,0,1,0"/>
   <wangtile tileid="15" wangid="1,0,1,0,1,0,1,0"/>
  </wangset>
 </wangsets>
</tileset>
