short words[4];

main()
{
    char *bytes = (char *)words;

    *((short *)bytes)++ = 1;
    (int *)bytes += 1;
    return words[0] != 1 || bytes != (char *)words + 6;
}
