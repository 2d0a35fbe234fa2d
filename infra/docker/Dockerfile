FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# Packages ship native libraries for every platform. The image keeps only its own.
RUN dotnet publish market-sim/Cli -c Release -o /app -p:RunAnalyzers=false -p:UseSharedCompilation=false \
    && platform=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/') \
    && for folder in /app/runtimes/*; do case $folder in */"$platform" | */unix) ;; *) rm -r "$folder" ;; esac; done

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY infra/docker/as-owner /app/as-owner
RUN chmod 755 /app/as-owner
ENV PATH=/app:$PATH
USER $APP_UID
WORKDIR /tmp
ENTRYPOINT ["market-sim"]
