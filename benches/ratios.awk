# Adds to the yardstick's table how many times as fast each scheme is as the baselines above it:
# encoding and decoding against paper-wmm, then plain and frame decoding against its family's table.
NR == 1 { print $0, "encode_x_wmm decode_x_wmm decode_x_table frames_x_table"; next }
$7 == "nan" { encode[$1] = $4; decode[$1] = $5; gsub(/nan/, "-"); print $0, "- - - -"; next }
{
  table = decode[$1 ~ /alphabetic|balanced/ ? "classic-alphabetic" : "paper-table"]
  printf "%s %.1f %.1f %.1f %.1f\n", $0, encode["paper-wmm"] / $4, decode["paper-wmm"] / $5, table / $5, table / $7
}
