FROM node:22-slim AS build
WORKDIR /bowditch
COPY . .
RUN npm ci && npm run build:site

FROM nginx:stable-alpine
COPY --from=build /bowditch/dist/site /usr/share/nginx/html
COPY scripts/nginx.conf /etc/nginx/conf.d/default.conf
